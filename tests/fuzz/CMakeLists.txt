# The parsers under libFuzzer, ASan and UBSan, whatever compiler builds the rest.
# For a longer run, after "ctest -L fuzz", in the build folder's tests/fuzz:
#   ./fuzz_device -max_total_time=60 seeds/device
find_program(MALLOC9_CLANG clang)
if(NOT MALLOC9_CLANG OR CMAKE_CROSSCOMPILING)
  return()
endif()
execute_process(COMMAND "${MALLOC9_CLANG}" --print-runtime-dir
  OUTPUT_VARIABLE runtimes OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
file(GLOB libfuzzer "${runtimes}/libclang_rt.fuzzer*.a")
if(NOT libfuzzer)
  message(STATUS "No libFuzzer (Debian: libclang-rt-dev), so no fuzz test")
  return()
endif()

set(parsers options suppressions device replay)
add_test(NAME fuzz.build COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/build.sh"
  "${MALLOC9_CLANG}" "${PROJECT_SOURCE_DIR}" ${parsers})
set_tests_properties(fuzz.build PROPERTIES FIXTURES_SETUP fuzzers LABELS fuzz
  TIMEOUT 120)

foreach(parser ${parsers})
  add_test(NAME fuzz.${parser}
    COMMAND "${CMAKE_CURRENT_BINARY_DIR}/fuzz_${parser}" -seed=1 -runs=5000
      -reload=0 -close_fd_mask=2 seeds/${parser})
  set_tests_properties(fuzz.${parser} PROPERTIES FIXTURES_REQUIRED fuzzers
    LABELS fuzz TIMEOUT 120)
endforeach()
