# Bugs that need the compiler's hooks, or that a kernel would not notice.

add_cmocka_tests(${dialects})

# A sanitizer's build has no hooks.
if(CMAKE_C_FLAGS MATCHES "-fsanitize")
  return()
endif()

foreach(dialect ${dialects})
  add_test_program(${dialect}.watched ${dialect} watched.c)
  target_link_libraries(${dialect}.watched PRIVATE malloc9::watch)
  add_test(NAME ${dialect}.watched COMMAND ${dialect}.watched)
  set_tests_properties(${dialect}.watched PROPERTIES TIMEOUT 120 LABELS suite)
  add_dependencies(suite ${dialect}.watched)
endforeach()
