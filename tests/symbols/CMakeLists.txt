if(CMAKE_CROSSCOMPILING OR CMAKE_C_FLAGS MATCHES "-fsanitize" OR BUILD_SHARED_LIBS)
  return()
endif()

add_script_test(symbols.lines_survive_static_links_and_split_debug layouts.sh
  "$<TARGET_FILE:malloc9::openbsd>")

# Never built: this gives clang-tidy the flags.
add_test_program(lint_symbols openbsd EXCLUDE_FROM_ALL freed.c)

# A library hides the function that this tests.
set(sources walk.c static.c checker.c memory.c process.c)
list(TRANSFORM sources PREPEND "${PROJECT_SOURCE_DIR}/src/host/")
add_executable(symbols.walk test_walk.c ${sources})
target_include_directories(symbols.walk PRIVATE "${PROJECT_SOURCE_DIR}/src")
target_compile_definitions(symbols.walk PRIVATE _GNU_SOURCE)
set_source_files_properties(test_walk.c PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(symbols.walk PRIVATE PkgConfig::cmocka -pthread
  ${CMAKE_DL_LIBS})
add_test(NAME symbols.walk COMMAND symbols.walk)
