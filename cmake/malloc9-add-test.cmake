# malloc9_add_test(<name> DIALECT <dialect>
#                  [KERNEL_TREE <folder> [FIND_SOURCES]]
#                  [KERNEL_SOURCES <file>...] [SOURCES <file>...]
#                  [KERNEL_OPTIONS <option>...] [DEFINES <definition>...]
#                  [WATCH] [SWEEP] [SWEEP_FLAGS <flag>...])
#
# Build the program <name> and register it with ctest; with SWEEP, register
# "malloc9 sweep" of it as <name>.sweep too.  With KERNEL_TREE everything is
# compiled against that tree's headers, and KERNEL_SOURCES are relative to it.
# FIND_SOURCES takes the files that the test reaches from the tree as well.
# WATCH catches a stray load or store as it happens.
# With no tree the bundled headers are used.  target_compile_options() and its kin
# work on <name> either way.

include_guard(GLOBAL)
include("${CMAKE_CURRENT_LIST_DIR}/malloc9-add-check.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/malloc9-tree.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/malloc9-watch.cmake")

function(_malloc9_link_cmocka name)
  find_library(MALLOC9_CMOCKA_LIBRARY cmocka)
  find_path(MALLOC9_CMOCKA_INCLUDE_DIR cmocka.h)
  mark_as_advanced(MALLOC9_CMOCKA_LIBRARY MALLOC9_CMOCKA_INCLUDE_DIR)
  if(MALLOC9_CMOCKA_LIBRARY AND MALLOC9_CMOCKA_INCLUDE_DIR)
    target_link_libraries(${name} PRIVATE "${MALLOC9_CMOCKA_LIBRARY}")
    # Behind the kernel's headers, in case it shares a folder with libc's.
    target_compile_options(${name} PRIVATE
      "SHELL:-idirafter \"${MALLOC9_CMOCKA_INCLUDE_DIR}\"")
  endif()
endfunction()

function(malloc9_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "SWEEP;FIND_SOURCES;WATCH"
    "DIALECT;KERNEL_TREE"
    "KERNEL_SOURCES;SOURCES;KERNEL_OPTIONS;DEFINES;SWEEP_FLAGS")
  set(me "malloc9_add_test(${name})")
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "${me}: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  string(TOLOWER "${arg_DIALECT}" dialect)
  string(REPLACE "-" "_" dialect "${dialect}")
  if(NOT dialect MATCHES "^(netbsd|freebsd|freebsd_legacy|openbsd)$")
    message(FATAL_ERROR "${me}: DIALECT is \"${arg_DIALECT}\", but must be "
      "netbsd, freebsd, freebsd-legacy or openbsd")
  endif()
  if(NOT arg_SOURCES)
    message(FATAL_ERROR "${me}: SOURCES must name the test's own files")
  endif()
  # An unset variable must not quietly select the bundled headers.
  if("KERNEL_TREE" IN_LIST ARGN AND "${arg_KERNEL_TREE}" STREQUAL "")
    message(FATAL_ERROR "${me}: KERNEL_TREE is empty")
  endif()

  if(NOT "${arg_KERNEL_TREE}" STREQUAL "")
    _malloc9_tree_executable(${name})
  elseif(arg_FIND_SOURCES)
    message(FATAL_ERROR "${me}: FIND_SOURCES needs a KERNEL_TREE")
  else()
    add_executable(${name} ${arg_KERNEL_SOURCES} ${arg_SOURCES})
    target_compile_definitions(${name} PRIVATE ${arg_KERNEL_OPTIONS})
    target_link_libraries(${name} PRIVATE malloc9::${dialect})
    _malloc9_link_cmocka(${name})
  endif()
  target_compile_definitions(${name} PRIVATE ${arg_DEFINES})
  target_compile_options(${name} PRIVATE -g)
  if(arg_WATCH)
    target_link_libraries(${name} PRIVATE malloc9::watch)
  endif()

  add_test(NAME ${name} COMMAND ${name})
  if(arg_SWEEP OR arg_SWEEP_FLAGS)
    add_test(NAME ${name}.sweep COMMAND malloc9::command sweep
      ${arg_SWEEP_FLAGS} -- ${CMAKE_CROSSCOMPILING_EMULATOR}
      "$<TARGET_FILE:${name}>")
  endif()
endfunction()
