# Each test_*.sh drives the malloc9 command; see ../sweep/harness.sh.
set(environment "MALLOC9=$<TARGET_FILE:malloc9::command>"
  "PROGRAMS=${CMAKE_CURRENT_BINARY_DIR}")

function(add_race_program program)
  foreach(dialect ${ARGN})
    add_test_program(races_${program}.${dialect} ${dialect} ${program}.c)
    set_target_properties(races_${program}.${dialect} PROPERTIES
      OUTPUT_NAME ${program}.${dialect}
      RUNTIME_OUTPUT_DIRECTORY "$<1:${CMAKE_CURRENT_BINARY_DIR}>")
  endforeach()
endfunction()

add_race_program(bugs openbsd netbsd freebsd)
add_race_program(rules openbsd netbsd freebsd)
add_race_program(random openbsd netbsd freebsd)
add_race_program(awkward openbsd freebsd)
add_race_program(glue freebsd)
foreach(dialect openbsd netbsd freebsd)
  target_link_libraries(races_rules.${dialect} PRIVATE malloc9::watch)
endforeach()
target_link_libraries(races_random.freebsd PRIVATE malloc9::watch)

file(GLOB scripts CONFIGURE_DEPENDS test_*.sh)
foreach(script ${scripts})
  get_filename_component(topic "${script}" NAME_WE)
  string(REGEX REPLACE "^test_" "races." name ${topic})
  add_test(NAME ${name} COMMAND sh "${script}")
  set_tests_properties(${name} PROPERTIES LABELS races TIMEOUT 180
    ENVIRONMENT "${environment}")
endforeach()
