# These reach the engine's own records, which a merged library hides, so they
# link its objects instead.
foreach(dialect ${dialects})
  set(name ${dialect}.consistency)
  string(REPLACE "_" "-" library malloc9-${dialect})
  string(REGEX REPLACE "_legacy$" "" folder ${dialect})
  add_executable(${name} test_consistency.c
    $<TARGET_OBJECTS:malloc9_engine_objects>
    $<TARGET_OBJECTS:malloc9_${dialect}_objects>)
  target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}/src"
    "${PROJECT_SOURCE_DIR}/tests" "${PROJECT_SOURCE_DIR}/tests/${folder}"
    "$<TARGET_PROPERTY:${library},INTERFACE_INCLUDE_DIRECTORIES>")
  target_compile_definitions(${name} PRIVATE _GNU_SOURCE
    "$<TARGET_PROPERTY:${library},INTERFACE_COMPILE_DEFINITIONS>")
  target_compile_options(${name} PRIVATE -g -O0 -Wall -Wextra
    -Wno-unused-parameter)
  target_link_libraries(${name} PRIVATE PkgConfig::cmocka -pthread
    ${CMAKE_DL_LIBS})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 120 LABELS suite)
  add_dependencies(suite ${name})
endforeach()
