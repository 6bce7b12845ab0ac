# Bugs that need the compiler's hooks, or that a kernel would not notice.

function(add_suite_test name dialect)
  add_test_program(${dialect}.${name} ${dialect} ${ARGN})
  add_test(NAME ${dialect}.${name} COMMAND ${dialect}.${name})
  set_tests_properties(${dialect}.${name} PROPERTIES TIMEOUT 120 LABELS suite)
  add_dependencies(suite ${dialect}.${name})
endfunction()

add_cmocka_tests(openbsd netbsd freebsd)
add_suite_test(unload netbsd unload.c module.c)
add_suite_test(unload freebsd unload.c module.c)

# A sanitizer's build has no hooks.
if(CMAKE_C_FLAGS MATCHES "-fsanitize")
  return()
endif()

foreach(dialect ${dialects})
  add_suite_test(watched ${dialect} watched.c)
  target_link_libraries(${dialect}.watched PRIVATE malloc9::watch)
endforeach()

if(CMAKE_CROSSCOMPILING)
  return()
endif()

function(expect_unseen name)
  add_test(NAME unseen.${name}
    COMMAND sh "${PROJECT_SOURCE_DIR}/tests/checkers/expect.sh" ${ARGN})
  set_tests_properties(unseen.${name} PROPERTIES TIMEOUT 120)
endfunction()

add_test_program(sysinit.careful freebsd sysinit.c)
add_test_program(sysinit.careless freebsd sysinit.c)
target_compile_definitions(sysinit.careless PRIVATE CARELESS)
set(careless "$<TARGET_FILE:sysinit.careless>")
set(sweep "$<TARGET_FILE:malloc9::command>" sweep --)
expect_unseen(a_careful_sysinit_sweeps_clean 0 "2 allocations, .* all clean"
  -- ${sweep} "$<TARGET_FILE:sysinit.careful>")
expect_unseen(a_sysinits_allocation_is_swept 1 "a NULL pointer was written"
  "replay=once:1,replay_sysinit=1" -- ${sweep} ${careless})
expect_unseen(a_sysinits_failure_is_replayed 134 "faulted  *xx_init"
  -- env MALLOC9_OPTIONS=replay=once:1,replay_sysinit=1 ${careless})
expect_unseen(an_older_replay_does_not_count_sysinits 0
  -- env MALLOC9_OPTIONS=replay=once:1 ${careless})

# Never built: this gives clang-tidy the flags for what malloc9 check compiles.
add_test_program(lint_leaver openbsd EXCLUDE_FROM_ALL leaver.c)
