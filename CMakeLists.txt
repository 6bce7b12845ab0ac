cmake_minimum_required(VERSION 3.20)

file(STRINGS include/malloc9.h version REGEX "define M9_VERSION")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(malloc9 VERSION ${version} LANGUAGES C
  DESCRIPTION "The BSD kernel allocator, simulated for unit tests")

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  message(FATAL_ERROR "malloc9 runs on Linux, not on ${CMAKE_SYSTEM_NAME}")
endif()

# Inside another project, only what that project uses is built.
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
if(top_level)
  option(BUILD_TESTING "Build the tests and the examples" ON)
  option(MALLOC9_EXAMPLES "Build the examples even without the tests" OFF)
  option(MALLOC9_BENCH "Build the benchmarks" OFF)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
option(MALLOC9_INSTALL "Install malloc9 with the project" ${top_level})
option(MALLOC9_WERROR "Make warnings in malloc9's source errors" OFF)

include(GNUInstallDirs)
add_subdirectory(src)
get_property(malloc9_dialects GLOBAL PROPERTY MALLOC9_DIALECTS)

# Global, for malloc9_add_test() in whichever project calls it.
set_property(GLOBAL PROPERTY MALLOC9_SOURCE_DIR "${PROJECT_SOURCE_DIR}/src")
include(cmake/malloc9-add-test.cmake)

if(MALLOC9_INSTALL)
  include(cmake/install.cmake)
endif()
if(NOT top_level)
  return()
endif()
include(cmake/package.cmake)

if(BUILD_TESTING OR MALLOC9_EXAMPLES)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(cmocka IMPORTED_TARGET cmocka)
  endif()
  if(NOT cmocka_FOUND)
    message(FATAL_ERROR "The tests and the examples need cmocka and pkg-config "
      "(Debian: apt install libcmocka-dev pkgconf).  The library needs "
      "neither: configure with -DBUILD_TESTING=OFF.")
  endif()
  enable_testing()
  if(BUILD_TESTING)
    add_subdirectory(tests)
  endif()
  add_subdirectory(examples)
endif()
if(MALLOC9_BENCH)
  add_subdirectory(bench)
endif()
