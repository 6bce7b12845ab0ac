# Each test_*.sh drives the malloc9 command; see ../sweep/harness.sh.
set(environment "MALLOC9=$<TARGET_FILE:malloc9::command>"
  "TESTS=${PROJECT_SOURCE_DIR}/tests" "PROGRAMS=${CMAKE_CURRENT_BINARY_DIR}")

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
add_race_program(awkward openbsd freebsd)
add_race_program(glue freebsd)
foreach(dialect openbsd netbsd freebsd)
  target_link_libraries(races_rules.${dialect} PRIVATE malloc9::watch)
endforeach()

# run_log.c reads the scheduler's own records, which a merged library hides.
add_library(races_run_log OBJECT run_log.c)
target_include_directories(races_run_log PRIVATE
  "${PROJECT_SOURCE_DIR}/src" "${PROJECT_SOURCE_DIR}/include")
foreach(dialect openbsd netbsd freebsd)
  set(name random.${dialect})
  add_executable(races_${name} random.c $<TARGET_OBJECTS:races_run_log>
    $<TARGET_OBJECTS:malloc9_engine_objects>
    $<TARGET_OBJECTS:malloc9_${dialect}_objects>)
  set_target_properties(races_${name} PROPERTIES OUTPUT_NAME ${name}
    RUNTIME_OUTPUT_DIRECTORY "$<1:${CMAKE_CURRENT_BINARY_DIR}>")
  target_include_directories(races_${name} PRIVATE
    "$<TARGET_PROPERTY:malloc9-${dialect},INTERFACE_INCLUDE_DIRECTORIES>")
  target_compile_definitions(races_${name} PRIVATE _GNU_SOURCE
    "$<TARGET_PROPERTY:malloc9-${dialect},INTERFACE_COMPILE_DEFINITIONS>")
  target_compile_options(races_${name} PRIVATE -g -O0 -Wall -Wextra
    -Wno-unused-parameter)
  target_link_libraries(races_${name} PRIVATE -pthread ${CMAKE_DL_LIBS})
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS test_*.sh)
foreach(script ${scripts})
  get_filename_component(topic "${script}" NAME_WE)
  string(REGEX REPLACE "^test_" "races." name ${topic})
  add_test(NAME ${name} COMMAND sh "${script}")
  set_tests_properties(${name} PROPERTIES LABELS races TIMEOUT 180
    ENVIRONMENT "${environment}")
endforeach()
