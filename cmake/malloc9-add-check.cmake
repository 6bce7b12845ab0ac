# malloc9_add_check(<name> (KERNEL_TREE <folder> | DIALECT <dialect>)
#                   SOURCES <file-or-folder>...
#                   [KERNEL_OPTIONS <option>...] [INCLUDES <folder>...]
#                   [DEVICE <file>] [FLAGS <flag>...])
#
# Register "malloc9 check" of these drivers with ctest as <name>.  They are
# compiled when the test runs.  A path is looked for beside the CMakeLists.txt
# and then in the tree.

include_guard(GLOBAL)

function(malloc9_add_check name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "DIALECT;KERNEL_TREE;DEVICE"
    "SOURCES;KERNEL_OPTIONS;INCLUDES;FLAGS")
  set(me "malloc9_add_check(${name})")
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "${me}: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT arg_SOURCES)
    message(FATAL_ERROR "${me}: SOURCES must name a driver's file or a folder")
  endif()
  # An unset variable must not quietly select the bundled headers.
  if("KERNEL_TREE" IN_LIST ARGN AND "${arg_KERNEL_TREE}" STREQUAL "")
    message(FATAL_ERROR "${me}: KERNEL_TREE is empty")
  endif()
  if(NOT arg_KERNEL_TREE AND NOT arg_DIALECT)
    message(FATAL_ERROR "${me}: give a KERNEL_TREE or a DIALECT")
  endif()

  set(flags --cache "${CMAKE_BINARY_DIR}/malloc9-trees")
  if(arg_KERNEL_TREE)
    list(APPEND flags --tree "${arg_KERNEL_TREE}")
  endif()
  if(arg_DIALECT)
    list(APPEND flags --dialect "${arg_DIALECT}")
  endif()
  if(arg_DEVICE)
    list(APPEND flags --device "${arg_DEVICE}")
  endif()
  list(TRANSFORM arg_KERNEL_OPTIONS PREPEND -D)
  list(TRANSFORM arg_INCLUDES PREPEND -I)
  add_test(NAME ${name}
    COMMAND malloc9::command check ${flags} ${arg_KERNEL_OPTIONS}
      ${arg_INCLUDES} ${arg_FLAGS} -- ${arg_SOURCES}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "CC=\"${CMAKE_C_COMPILER}\"")

  # Inside another project, malloc9 builds only what something depends on.
  string(TOLOWER "malloc9-${arg_DIALECT}" library)
  string(REPLACE "_" "-" library "${library}")
  if(TARGET malloc9-command)
    add_custom_target(${name}.needs ALL)
    add_dependencies(${name}.needs malloc9-command)
    if(TARGET ${library})
      add_dependencies(${name}.needs ${library})
    endif()
  endif()
endfunction()
