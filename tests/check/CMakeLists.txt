# Each script drives "malloc9 check" as a user would; see harness.sh.
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS
  RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.sh)
list(REMOVE_ITEM scripts harness.sh)
foreach(script ${scripts})
  string(REGEX REPLACE "test_|\\.sh$" "" name "check.${script}")
  string(REPLACE "/" "." name ${name})
  add_test(NAME ${name} COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/${script}")
  set_tests_properties(${name} PROPERTIES LABELS check TIMEOUT 300 ENVIRONMENT
    "MALLOC9=$<TARGET_FILE:malloc9::command>;TESTS=${PROJECT_SOURCE_DIR}/tests")
endforeach()

malloc9_add_check(check.cmake DIALECT openbsd SOURCES drivers/moody.c
  KERNEL_OPTIONS QUIRK=TWO_BUGS FLAGS --mode once)
set_tests_properties(check.cmake PROPERTIES LABELS check
  PASS_REGULAR_EXPRESSION "malloc9: double-free: .*check: 2 findings")
