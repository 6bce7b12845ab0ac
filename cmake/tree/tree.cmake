# Building a test against a kernel tree.  The kernel's files, the test and the
# dialect's layer are all compiled against the tree's headers; link.cmake then
# sets their names apart from libc's, and traps those that nobody supplies.
#
# <kernel>.cmake beside this file holds what is peculiar to one kernel:
#
#   function(_malloc9_tree_<kernel> tree generated options)
#
# It is called once for each tree and set of KERNEL_OPTIONS (NAME or NAME=value).
# It writes the headers that the kernel's own build would generate into the
# folder <generated>, which is on the include path, and sets these in its
# PARENT_SCOPE:
#
#   tree_includes     more folders to search, after the tree itself
#   tree_definitions  more definitions, beside _KERNEL and the options
#   tree_flags        more compiler flags
#   tree_sources      generated C files that belong to the layer
#
# It may also define this, to add to a test's options those that its
# KERNEL_SOURCES call for:
#
#   function(_malloc9_tree_<kernel>_implied result tree sources options)
#
# Headers in include/tree/<kernel> come before the tree's, and may overlay them.

include_guard(GLOBAL)
file(GLOB _malloc9_kernels "${CMAKE_CURRENT_LIST_DIR}/*bsd.cmake")
foreach(_malloc9_kernel ${_malloc9_kernels})
  include("${_malloc9_kernel}")
endforeach()

# Write a file unless it holds this already, so that nothing is built again.
function(_malloc9_tree_write path content)
  if(EXISTS "${path}")
    file(READ "${path}" old)
    if("${old}" STREQUAL "${content}")
      return()
    endif()
  endif()
  file(WRITE "${path}" "${content}")
endfunction()

# Make <generated>/<name> stand for a folder, as machine/ does for amd64's.
function(_malloc9_tree_link generated name folder)
  if(IS_DIRECTORY "${folder}")
    file(CREATE_LINK "${folder}" "${generated}/${name}" SYMBOLIC)
  endif()
endfunction()

# The headers with no folder in their name that the tree's files include and
# that match a pattern, such as "opt_[a-z0-9_]+".
function(_malloc9_tree_included result tree pattern)
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -E env LC_ALL=C grep -rhoE --include=*.[ch]
      "^#[[:space:]]*include[[:space:]]*[\"<](${pattern})\\.h[\">]" "${tree}/"
    OUTPUT_VARIABLE lines)
  string(REGEX MATCHALL "[A-Za-z0-9_+.-]+\\.h" headers "${lines}")
  list(REMOVE_DUPLICATES headers)
  set(${result} "${headers}" PARENT_SCOPE)
endfunction()

# A pattern that matches a source's path as the tree's own lists spell it.
function(_malloc9_tree_pattern result tree source)
  get_filename_component(path "${source}" ABSOLUTE BASE_DIR "${tree}")
  file(RELATIVE_PATH path "${tree}" "${path}")
  string(REGEX REPLACE "[^A-Za-z0-9_/]" "." path "${path}")
  set(${result} "${path}" PARENT_SCOPE)
endfunction()

function(_malloc9_tree_check me tree kernel)
  if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
    message(FATAL_ERROR "${me}: KERNEL_TREE needs an x86-64 host, since the "
      "tree's amd64 headers are used; this is ${CMAKE_SYSTEM_PROCESSOR}. "
      "The bundled headers work here.")
  endif()
  if(NOT IS_DIRECTORY "${tree}")
    message(FATAL_ERROR "${me}: KERNEL_TREE \"${tree}\" is not a folder")
  endif()
  if(NOT EXISTS "${tree}/sys/param.h")
    set(hint "")
    if(EXISTS "${tree}/sys/sys/param.h")
      set(hint "; did you mean \"${tree}/sys\"?")
    endif()
    message(FATAL_ERROR "${me}: KERNEL_TREE \"${tree}\" is not a kernel tree: "
      "it has no sys/param.h${hint}")
  endif()
  file(STRINGS "${tree}/sys/param.h" versions REGEX
    "^#[ \t]*define[ \t]+(OpenBSD|__NetBSD_Version__|__FreeBSD_version)[ \t]")
  string(REGEX MATCH "(Open|Net|Free)BSD" found "${versions}")
  string(TOLOWER "${found}" found)
  if(NOT found)
    message(FATAL_ERROR "${me}: \"${tree}/sys/param.h\" names no BSD's version")
  elseif(NOT found STREQUAL kernel)
    message(FATAL_ERROR "${me}: KERNEL_TREE \"${tree}\" is a tree of ${found}, "
      "but DIALECT is ${kernel}")
  endif()
endfunction()

# Two targets for each tree and its options: <id>, which carries the flags for
# compiling against it, and <id>_layer, the dialect so compiled.
function(_malloc9_tree_prepare id dialect kernel tree options)
  get_property(include_dir GLOBAL PROPERTY MALLOC9_INCLUDE_DIR)
  get_property(source_dir GLOBAL PROPERTY MALLOC9_SOURCE_DIR)
  set(generated "${CMAKE_BINARY_DIR}/${id}")
  file(MAKE_DIRECTORY "${generated}")
  foreach(list includes definitions flags sources)
    set(tree_${list} "")
  endforeach()
  cmake_language(CALL _malloc9_tree_${kernel}
    "${tree}" "${generated}" "${options}")

  string(TOUPPER "M9_${kernel};M9_${dialect}" names)
  add_library(${id} INTERFACE)
  target_compile_definitions(${id} INTERFACE _KERNEL M9_KERNEL_TREE ${names}
    ${tree_definitions} ${options})
  target_include_directories(${id} SYSTEM INTERFACE
    "${include_dir}/tree/${kernel}" "${generated}" "${tree}" ${tree_includes})
  target_include_directories(${id} INTERFACE "${include_dir}")
  # Kernel code is not position-independent, and its assembly pushes freely.
  target_compile_options(${id} INTERFACE -g -nostdinc -ffreestanding -fno-pic
    -mno-red-zone -fno-strict-aliasing -fwrapv -fno-lto
    -fno-stack-protector -fno-optimize-sibling-calls
    -fasynchronous-unwind-tables
    -U__linux__ -U__linux -Ulinux -U__gnu_linux__ -Uunix ${tree_flags})

  file(GLOB_RECURSE sources "${source_dir}/dialect/common/*.c"
    "${source_dir}/dialect/${kernel}/*.c")
  list(FILTER sources EXCLUDE REGEX "/dialect/[a-z]+/bundled/[^/]+$")
  _malloc9_tree_objects(${id}_layer ${id} ${sources} ${tree_sources})
  target_include_directories(${id}_layer PRIVATE "${source_dir}")
  if(MALLOC9_WERROR)
    target_compile_options(${id}_layer PRIVATE
      -Wall -Wextra -Wconversion -Werror)
  else()
    target_compile_options(${id}_layer PRIVATE -w)
  endif()
endfunction()

function(_malloc9_tree_objects name id)
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${ARGN})
  target_link_libraries(${name} PRIVATE ${id})
  set_target_properties(${name} PROPERTIES C_STANDARD 11 C_EXTENSIONS ON
    POSITION_INDEPENDENT_CODE OFF INTERPROCEDURAL_OPTIMIZATION OFF)
endfunction()

# This reads the arguments that malloc9_add_test() has parsed.
function(_malloc9_tree_executable name)
  string(REGEX REPLACE "_legacy$" "" kernel ${dialect})
  get_filename_component(tree "${arg_KERNEL_TREE}" ABSOLUTE)
  _malloc9_tree_check("${me}" "${tree}" ${kernel})

  if(COMMAND _malloc9_tree_${kernel}_implied)
    cmake_language(CALL _malloc9_tree_${kernel}_implied arg_KERNEL_OPTIONS
      "${tree}" "${arg_KERNEL_SOURCES}" "${arg_KERNEL_OPTIONS}")
  endif()
  string(MD5 digest "${tree};${arg_KERNEL_OPTIONS}")
  string(SUBSTRING ${digest} 0 8 digest)
  set(id malloc9_${dialect}_${digest})
  if(NOT TARGET ${id})
    _malloc9_tree_prepare(${id} ${dialect} ${kernel} "${tree}"
      "${arg_KERNEL_OPTIONS}")
  endif()

  set(kernel_sources "")
  foreach(source IN LISTS arg_KERNEL_SOURCES)
    get_filename_component(path "${source}" ABSOLUTE BASE_DIR "${tree}")
    if(NOT EXISTS "${path}")
      message(FATAL_ERROR "${me}: KERNEL_SOURCES has \"${source}\", but there "
        "is no ${path}")
    endif()
    list(APPEND kernel_sources "${path}")
  endforeach()

  set(parts ${name}_test)
  _malloc9_tree_objects(${name}_test ${id} ${arg_SOURCES})
  if(kernel_sources)
    list(APPEND parts ${name}_kernel)
    _malloc9_tree_objects(${name}_kernel ${id} ${kernel_sources})
    # An optimiser would inline the functions that a test means to replace.
    target_compile_options(${name}_kernel PRIVATE -w -O0)
  endif()
  foreach(part ${parts})
    target_compile_options(${part} PRIVATE -fcommon)
    foreach(property COMPILE_OPTIONS COMPILE_DEFINITIONS INCLUDE_DIRECTORIES)
      set_property(TARGET ${part} APPEND PROPERTY ${property}
        "$<TARGET_PROPERTY:${name},${property}>")
    endforeach()
  endforeach()

  set(output "${CMAKE_CURRENT_BINARY_DIR}/${name}")
  set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/link.cmake")
  set(layer "$<TARGET_OBJECTS:${id}_layer>")
  set(test "$<TARGET_OBJECTS:${name}_test>")
  set(kernel_objects "")
  if(kernel_sources)
    set(kernel_objects "$<TARGET_OBJECTS:${name}_kernel>")
  endif()
  add_custom_command(OUTPUT "${output}.kernel.o" "${output}.traps.c"
    BYPRODUCTS "${output}.traps"
    COMMAND "${CMAKE_COMMAND}" "-DLD=${CMAKE_LINKER}" "-DNM=${CMAKE_NM}"
      "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DOUTPUT=${output}" "-DLAYER=${layer}"
      "-DTEST=${test}" "-DKERNEL=${kernel_objects}" -P "${script}"
    DEPENDS ${id}_layer ${parts} ${layer} ${test} ${kernel_objects} "${script}"
    COMMENT "Setting the kernel's names apart in ${name}" VERBATIM)

  add_executable(${name} "${output}.kernel.o" "${output}.traps.c")
  target_link_libraries(${name} PRIVATE malloc9::engine)
  target_link_options(${name} PRIVATE -no-pie)
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE OFF
    INTERPROCEDURAL_OPTIMIZATION OFF)
endfunction()
