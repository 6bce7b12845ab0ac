# The harness from C++, under GoogleTest.

include(CheckLanguage)

if(NOT CMAKE_CROSSCOMPILING)
  check_language(CXX)
endif()
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  find_package(GTest QUIET)
endif()
if(NOT GTest_FOUND)
  message(STATUS "No C++ compiler or no GoogleTest: tests/cxx is left out")
  return()
endif()

foreach(dialect freebsd netbsd openbsd)
  add_test_program(${dialect}.cxx ${dialect} test_gtest.cpp)
  target_link_libraries(${dialect}.cxx PRIVATE GTest::gtest GTest::gtest_main)
  add_test(NAME ${dialect}.cxx COMMAND ${dialect}.cxx)
  set_tests_properties(${dialect}.cxx PROPERTIES TIMEOUT 120 LABELS cxx)
endforeach()
