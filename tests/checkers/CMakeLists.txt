# The ordinary library under Memcheck, the sanitizers, gdb and ulimit.
if(CMAKE_CROSSCOMPILING OR CMAKE_C_FLAGS MATCHES "-fsanitize")
  return()
endif()

include(CheckCSourceCompiles)
find_program(MALLOC9_VALGRIND valgrind)
find_program(MALLOC9_GDB gdb)

# The test's COMMAND ends with this status, having printed each of the patterns
# that follow it; with none, it prints nothing.
function(expect name status)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "COMMAND")
  add_test(NAME checkers.${name} COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/expect.sh"
    ${status} ${arg_UNPARSED_ARGUMENTS} -- ${arg_COMMAND})
  set_tests_properties(checkers.${name} PROPERTIES TIMEOUT 120 LABELS checkers)
endfunction()

# Set the variable named by tool to the path of a new program.
function(checked_program tool source dialect)
  set(name ${dialect}.${source}.${tool})
  add_test_program(${name} ${dialect} ${source}.c)
  target_compile_options(${name} PRIVATE ${ARGN})
  target_link_options(${name} PRIVATE ${ARGN})
  set(${tool} "$<TARGET_FILE:${name}>" PARENT_SCOPE)
endfunction()

function(have_sanitizer variable flag)
  set(CMAKE_REQUIRED_LINK_OPTIONS ${flag})
  check_c_source_compiles("int main(void) { return 0; }" ${variable})
  if(NOT ${variable})
    message(STATUS "The compiler lacks ${flag}: its tests are left out")
  endif()
endfunction()

set(asan_flags -fsanitize=address,undefined -fno-sanitize-recover=all)
set(memcheck "${MALLOC9_VALGRIND}" -q --leak-check=full --error-exitcode=99)
have_sanitizer(MALLOC9_HAVE_ASAN -fsanitize=address,undefined)
have_sanitizer(MALLOC9_HAVE_TSAN -fsanitize=thread)

foreach(dialect ${dialects})
  if(MALLOC9_VALGRIND)
    checked_program(plain correct ${dialect})
    expect(${dialect}.memcheck_is_silent 0 COMMAND ${memcheck} ${plain})
  endif()
  if(MALLOC9_HAVE_ASAN)
    checked_program(asan correct ${dialect} ${asan_flags})
    expect(${dialect}.asan_and_ubsan_are_silent 0 COMMAND ${asan})
  endif()
  if(MALLOC9_HAVE_TSAN)
    checked_program(tsan correct ${dialect} -fsanitize=thread)
    expect(${dialect}.tsan_is_silent 0 COMMAND ${tsan})
  endif()
endforeach()

# The engine talks to the checkers, so one dialect shows what they detect.
checked_program(plain buggy openbsd)

if(MALLOC9_VALGRIND)
  foreach(size 0 13 64 50000)
    expect(memcheck_finds_read_past_end_of_${size} 99 "Invalid read of size 1"
      "at .*read_past_end .buggy.c" COMMAND ${memcheck} ${plain} read_past_end ${size})
  endforeach()
  expect(memcheck_finds_read_before_start 99 "Invalid read of size 1"
    COMMAND ${memcheck} ${plain} read_before_start 64)
  foreach(size 64 50000)
    expect(memcheck_finds_read_of_freed_${size} 99 "Invalid read of size 1"
      "block of size .* free'd" COMMAND ${memcheck} ${plain} read_freed ${size})
    expect(memcheck_finds_leak_of_${size} 99 "1 blocks are definitely lost"
      "by .*leak .buggy.c" COMMAND ${memcheck} ${plain} leak ${size})
  endforeach()
  expect(memcheck_finds_uninitialised_use 99 "depends on uninitialised value"
    "at .*branch_on_junk .buggy.c" COMMAND ${memcheck} ${plain} branch_on_junk 64)
  expect(memcheck_finds_a_disclosure 99 "Uninitialised byte(s) found"
    "malloc9: uninitialised: .* 1 uninitialised byte, at offset 12"
    COMMAND ${memcheck} ${plain} disclose 13)
  expect(red_zones_work_under_memcheck 99 "malloc9: overflow"
    COMMAND ${memcheck} ${plain} write_past_end 13)
else()
  message(STATUS "valgrind is missing: its tests are left out")
endif()

if(MALLOC9_HAVE_ASAN)
  checked_program(asan buggy openbsd ${asan_flags})
  foreach(size 0 13 64 50000)
    expect(asan_finds_read_past_end_of_${size} 1 AddressSanitizer
      "malloc9: overflow: .* was read past" "read  *read_past_end .*buggy.c"
      COMMAND ${asan} read_past_end ${size})
  endforeach()
  expect(asan_finds_read_before_start 1 AddressSanitizer "malloc9: underflow"
    COMMAND ${asan} read_before_start 64)
  foreach(size 13 50000)
    expect(asan_finds_read_of_freed_${size} 1 AddressSanitizer
      "malloc9: use-after-free" "freed  *read_freed .*buggy.c"
      COMMAND ${asan} read_freed ${size})
  endforeach()
  expect(asan_names_the_caller_of_memset 1 "written  *clear_too_much .*buggy.c"
    COMMAND ${asan} clear_too_much 64)
  expect(faults_are_caught_under_asan 0 "malloc9: fault: a NULL pointer"
    "caught 2" COMMAND ${asan} catch_faults 0)
endif()

if(MALLOC9_HAVE_TSAN)
  checked_program(tsan buggy openbsd -fsanitize=thread)
  expect(tsan_finds_a_drivers_race 66 "data race" "count_packet .*buggy.c"
    COMMAND ${tsan} race 4)
endif()

# Only clang has MSan, and the library need not have been built by it.
find_program(MALLOC9_CLANG NAMES clang clang-14)
if(MALLOC9_CLANG)
  add_test(NAME checkers.msan COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/msan.sh"
    "${MALLOC9_CLANG}" "$<TARGET_FILE:malloc9::command>")
  set_tests_properties(checkers.msan PROPERTIES TIMEOUT 120 LABELS checkers
    SKIP_RETURN_CODE 77)
endif()

if(MALLOC9_GDB)
  set(gdb "${MALLOC9_GDB}" -nx -batch -iex "set debuginfod enabled off")
  expect(gdb_stops_at_a_fault_then_lets_it_be_caught 0
    "received signal SIGSEGV" "write_null (.*) at .*buggy.c" "caught 2"
    COMMAND ${gdb} -ex run -ex "handle SIGSEGV nostop" -ex continue
      --args ${plain} catch_faults 0)
  expect(gdb_calls_show_malloc 0 "offset 3 of an allocated block of 13 bytes"
    COMMAND ${gdb} -ex "break pause_here" -ex run
      -ex "call (void)m9_show_malloc(block + 3)" --args ${plain} hold 13)
else()
  message(STATUS "gdb is missing: its tests are left out")
endif()

# 128 MB of address space, and a request that the simulated kernel would grant.
set(confined sh -c "ulimit -v 131072 && exec \"$@\"" sh)
expect(a_small_program_runs_under_ulimit 0
  COMMAND ${confined} ${plain} hold 1000000)
expect(the_hosts_refusal_is_no_shortage 2 "the host refused .* not a simulated"
  COMMAND ${confined} ${plain} hold 200000000)
