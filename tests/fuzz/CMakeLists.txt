# The parser under libFuzzer, ASan and UBSan, whatever compiler builds the rest.
# For a longer run, after "ctest -L fuzz" in the build folder:
#   tests/fuzz/fuzz_options -max_total_time=60 $(mktemp -d) tests/fuzz/seeds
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

set(sources harness/lexer.c harness/options.c harness/values.c report/text.c
  settings/settings.c host/checker.c host/file.c host/memory.c host/process.c)
list(TRANSFORM sources PREPEND "${PROJECT_SOURCE_DIR}/src/")
add_test(NAME fuzz.build COMMAND "${MALLOC9_CLANG}" -g -O0 -D_GNU_SOURCE
  -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
  "-I${PROJECT_SOURCE_DIR}/src" "-I${PROJECT_SOURCE_DIR}/include"
  -o fuzz_options "${CMAKE_CURRENT_SOURCE_DIR}/fuzz_options.c" ${sources})

# Each line of seeds.txt is one input.  The test adds none, so it repeats.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS seeds.txt)
file(STRINGS seeds.txt lines)
set(seeds "")
foreach(line IN LISTS lines)
  list(LENGTH seeds number)
  file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/seeds/${number}" "${line}")
  list(APPEND seeds seeds/${number})
endforeach()
list(JOIN seeds , seeds)
add_test(NAME fuzz.options COMMAND "${CMAKE_CURRENT_BINARY_DIR}/fuzz_options"
  -seed=1 -runs=5000 -seed_inputs=${seeds})

set_tests_properties(fuzz.build PROPERTIES FIXTURES_SETUP fuzzer)
set_tests_properties(fuzz.options PROPERTIES FIXTURES_REQUIRED fuzzer)
set_tests_properties(fuzz.build fuzz.options PROPERTIES LABELS fuzz TIMEOUT 120)
