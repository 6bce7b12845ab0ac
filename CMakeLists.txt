cmake_minimum_required(VERSION 3.20)

file(STRINGS include/malloc9.h version REGEX "define M9_VERSION")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(malloc9 VERSION ${version} LANGUAGES C
  DESCRIPTION "The BSD kernel allocator, simulated for unit tests")

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  message(FATAL_ERROR "malloc9 runs on Linux, not on ${CMAKE_SYSTEM_NAME}")
endif()

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
if(top_level)
  option(BUILD_TESTING "Build the tests and the examples" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "" FORCE)
  endif()
endif()
option(MALLOC9_WERROR "Make warnings in malloc9's source errors" OFF)
option(MALLOC9_BENCH "Build the benchmarks" OFF)

include(GNUInstallDirs)
add_subdirectory(src)

# Global, for malloc9_add_test() in whichever project calls it.
set_property(GLOBAL PROPERTY MALLOC9_INCLUDE_DIR "${PROJECT_SOURCE_DIR}/include")
set_property(GLOBAL PROPERTY MALLOC9_SOURCE_DIR "${PROJECT_SOURCE_DIR}/src")
include(cmake/malloc9-add-test.cmake OPTIONAL)

if(top_level AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples)
endif()
if(MALLOC9_BENCH)
  add_subdirectory(bench)
endif()
