# A user's project.  It fetches malloc9 if it is given a URL.
cmake_minimum_required(VERSION 3.20)
project(pair C)
enable_testing()

if(URL)
  include(FetchContent)
  FetchContent_Declare(malloc9 GIT_REPOSITORY "${URL}" GIT_TAG main)
  FetchContent_MakeAvailable(malloc9)
else()
  find_package(malloc9 ${WANTED_VERSION} REQUIRED ${DIALECTS})
endif()

foreach(dialect ${DIALECTS})
  add_executable(${dialect} driver.c test.c)
  target_compile_options(${dialect} PRIVATE -g)
  target_link_libraries(${dialect} PRIVATE malloc9::${dialect})
endforeach()

malloc9_add_test(pair DIALECT openbsd SOURCES driver.c test.c SWEEP)
