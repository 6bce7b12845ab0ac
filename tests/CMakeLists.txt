string(REPLACE "-" "_" dialects "${malloc9_dialects}")

# The tests with the label "suite" need only the bundled headers and cmocka, so
# they run under any toolchain.  This target builds what they need.
add_custom_target(suite)

# A program for one dialect, which can include "support/..." and "dialect.h".
function(add_test_program name dialect)
  string(REGEX REPLACE "_legacy$" "" folder ${dialect})
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE
    "${PROJECT_SOURCE_DIR}/tests" "${PROJECT_SOURCE_DIR}/tests/${folder}")
  target_compile_definitions(${name} PRIVATE _GNU_SOURCE)
  # Tests make bugs on purpose, and the optimiser must leave them in.
  target_compile_options(${name} PRIVATE -g -O0 -Wall -Wextra
    -Wno-unused-parameter)
  target_link_libraries(${name} PRIVATE malloc9::${dialect} PkgConfig::cmocka)
endfunction()

# Each test_*.c in this folder is a cmocka program for each of these dialects.
function(add_cmocka_tests)
  file(GLOB sources CONFIGURE_DEPENDS test_*.c)
  foreach(source ${sources})
    get_filename_component(topic "${source}" NAME_WE)
    string(REGEX REPLACE "^test_" "" topic ${topic})
    foreach(dialect ${ARGN})
      add_test_program(${dialect}.${topic} ${dialect} "${source}")
      add_test(NAME ${dialect}.${topic} COMMAND ${dialect}.${topic})
      set_tests_properties(${dialect}.${topic} PROPERTIES TIMEOUT 120
        LABELS suite)
      add_dependencies(suite ${dialect}.${topic})
    endforeach()
  endforeach()
endfunction()

# A script in this folder that begins with packaging/steps.sh.  Its label is its
# name up to the dot.
list(JOIN malloc9_dialects " " names)
set(script_runner "${CMAKE_COMMAND}" -E env
  "SOURCE=${PROJECT_SOURCE_DIR}" "BUILD=${PROJECT_BINARY_DIR}"
  "CONFIG=$<CONFIG>" "VERSION=${PROJECT_VERSION}" "DIALECTS=${names}"
  "LIBDIR=${CMAKE_INSTALL_LIBDIR}" "CMAKE=${CMAKE_COMMAND}"
  "CTEST=${CMAKE_CTEST_COMMAND}" "CPACK=${CMAKE_CPACK_COMMAND}"
  "CC=${CMAKE_C_COMPILER}" "CFLAGS=${CMAKE_C_FLAGS}" sh)
function(add_script_test name script)
  add_test(NAME ${name}
    COMMAND ${script_runner} "${CMAKE_CURRENT_SOURCE_DIR}/${script}" ${ARGN})
  string(REGEX MATCH "^[^.]+" label ${name})
  set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 600
    SKIP_RETURN_CODE 77)
endfunction()

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list ${lists})
  get_filename_component(folder "${list}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()
