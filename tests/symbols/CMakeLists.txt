if(CMAKE_CROSSCOMPILING OR CMAKE_C_FLAGS MATCHES "-fsanitize" OR BUILD_SHARED_LIBS)
  return()
endif()

add_script_test(symbols.lines_survive_static_links_and_split_debug layouts.sh
  "$<TARGET_FILE:malloc9::openbsd>")

# Never built: this gives clang-tidy the flags.
add_test_program(lint_symbols openbsd EXCLUDE_FROM_ALL freed.c)
