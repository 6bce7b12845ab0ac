# Each test_*.sh drives the malloc9 command as a user would; see harness.sh.
set(environment
  "MALLOC9=$<TARGET_FILE:malloc9::command>"
  "RING_BUGGY=$<TARGET_FILE:ring_buggy>"
  "RING_FIXED=$<TARGET_FILE:ring_fixed>")

file(GLOB scripts CONFIGURE_DEPENDS test_*.sh)
foreach(script ${scripts})
  get_filename_component(topic "${script}" NAME_WE)
  string(REGEX REPLACE "^test_" "sweep." name ${topic})
  add_test(NAME ${name} COMMAND sh "${script}")
  set_tests_properties(${name} PROPERTIES LABELS sweep TIMEOUT 120
    ENVIRONMENT "${environment}")
endforeach()
