# Each test_*.sh drives the malloc9 command as a user would; see harness.sh.
set(environment
  "MALLOC9=$<TARGET_FILE:malloc9::command>"
  "RING_BUGGY=$<TARGET_FILE:ring_buggy>"
  "RING_FIXED=$<TARGET_FILE:ring_fixed>"
  "LIBRARY=$<TARGET_FILE:malloc9::openbsd>"
  "INCLUDE=${PROJECT_SOURCE_DIR}/include")

foreach(program scenarios verdicts plain_cmocka glue_cmocka fresh_cmocka
    booting)
  set(dialect openbsd)
  if(program STREQUAL booting)
    set(dialect freebsd)
  endif()
  add_test_program(sweep_${program} ${dialect} ${program}.c)
  target_compile_options(sweep_${program} PRIVATE -UNDEBUG)
  string(TOUPPER ${program} variable)
  list(APPEND environment "${variable}=$<TARGET_FILE:sweep_${program}>")
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS test_*.sh)
foreach(script ${scripts})
  get_filename_component(topic "${script}" NAME_WE)
  string(REGEX REPLACE "^test_" "sweep." name ${topic})
  add_test(NAME ${name} COMMAND sh "${script}")
  set_tests_properties(${name} PROPERTIES LABELS sweep TIMEOUT 180
    ENVIRONMENT "${environment}")
endforeach()
