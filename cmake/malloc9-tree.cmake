# Building a test against a kernel tree.  CMake compiles, so that a target's
# options work as usual.  All that concerns the tree is done by "malloc9 step",
# which src/cli/step.c describes.

include_guard(GLOBAL)

# A target <stem> that keeps <stem>.flags up to date with the tree.
function(_malloc9_tree_flags stem)
  set(path "${CMAKE_BINARY_DIR}/malloc9-trees/${stem}")
  add_custom_target(${stem}
    BYPRODUCTS "${path}.flags" "${path}.h" "${path}.generic"
    COMMAND malloc9::command step flags "${path}" ${ARGN}
    COMMENT "Reading the kernel tree for ${stem}" VERBATIM)
  set_property(GLOBAL APPEND PROPERTY MALLOC9_FLAG_TARGETS ${stem})
endfunction()

function(_malloc9_tree_objects name stem)
  set(flags "${CMAKE_BINARY_DIR}/malloc9-trees/${stem}.flags")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${ARGN})
  add_dependencies(${name} ${stem})
  target_compile_options(${name} PRIVATE "@${flags}")
  set_target_properties(${name} PROPERTIES C_STANDARD 11 C_EXTENSIONS ON
    POSITION_INDEPENDENT_CODE OFF INTERPROCEDURAL_OPTIMIZATION OFF)
endfunction()

# The dialect, compiled once for each tree and set of options.
function(_malloc9_tree_layer id kernel step)
  get_property(source_dir GLOBAL PROPERTY MALLOC9_SOURCE_DIR)
  set(path "${CMAKE_BINARY_DIR}/malloc9-trees/${id}")
  file(GLOB_RECURSE sources "${source_dir}/dialect/common/*.c"
    "${source_dir}/dialect/${kernel}/*.c")
  list(FILTER sources EXCLUDE REGEX "/dialect/[a-z]+/bundled/[^/]+$")
  _malloc9_tree_flags(${id} ${ARGN})
  _malloc9_tree_objects(${id}_objects ${id} ${sources})
  # Under -I, our machine/resource.h would hide FreeBSD's <machine/resource.h>.
  target_compile_options(${id}_objects PRIVATE "-iquote${source_dir}")
  if(MALLOC9_WERROR)
    target_compile_options(${id}_objects PRIVATE
      -Wall -Wextra -Wconversion -Werror)
  else()
    target_compile_options(${id}_objects PRIVATE -w)
  endif()
  add_custom_command(OUTPUT "${path}.o" BYPRODUCTS "${path}.o.clashes"
    COMMAND ${step} layer ${ARGN} "${path}.o" "${path}.flags"
      "$<TARGET_OBJECTS:${id}_objects>"
    DEPENDS malloc9::command ${id}_objects "$<TARGET_OBJECTS:${id}_objects>"
    COMMENT "Checking the dialect against the tree's prototypes"
    COMMAND_EXPAND_LISTS VERBATIM)
  add_custom_target(${id}_layer DEPENDS "${path}.o")
endfunction()

# An installed command can say at once what is wrong; one that is yet to be
# built says it before anything of the tree compiles.
function(_malloc9_tree_check me)
  if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
    message(FATAL_ERROR "${me}: KERNEL_TREE needs an x86-64 host, since the "
      "tree's amd64 headers are used; this is ${CMAKE_SYSTEM_PROCESSOR}. "
      "The bundled headers work here.")
  endif()
  get_target_property(imported malloc9::command IMPORTED)
  if(imported)
    get_target_property(command malloc9::command LOCATION)
    execute_process(COMMAND "${command}" step check ${ARGN}
      RESULT_VARIABLE failed ERROR_VARIABLE complaint)
    if(failed)
      string(REGEX REPLACE "^malloc9: " "" complaint "${complaint}")
      message(FATAL_ERROR "${me}: ${complaint}")
    endif()
  endif()
endfunction()

# Have the compiler of code under test run through "malloc9 step compile".
function(_malloc9_tree_launcher name stem)
  get_target_property(imported malloc9::command IMPORTED)
  if(imported)
    get_target_property(command malloc9::command LOCATION)
  else()
    get_property(command GLOBAL PROPERTY MALLOC9_BUILT_COMMAND)
  endif()
  set_property(TARGET ${name} PROPERTY C_COMPILER_LAUNCHER "${command}" step
    compile "${CMAKE_BINARY_DIR}/malloc9-trees/${stem}.generic" --
    ${CMAKE_C_COMPILER_LAUNCHER})
endfunction()

# This reads the arguments that malloc9_add_test() has parsed.
function(_malloc9_tree_executable name)
  get_filename_component(tree "${arg_KERNEL_TREE}" ABSOLUTE)
  string(REGEX REPLACE "_legacy$" "" kernel ${dialect})
  set(step "${CMAKE_COMMAND}" -E env "CC=\"${CMAKE_C_COMPILER}\""
    "CFLAGS=${CMAKE_C_FLAGS}" "LD=${CMAKE_LINKER}" "OBJCOPY=${CMAKE_OBJCOPY}"
    "$<TARGET_FILE:malloc9::command>" step)
  list(TRANSFORM arg_KERNEL_OPTIONS REPLACE "^(-D)?(.+)" "-D\\2"
    OUTPUT_VARIABLE options)
  set(about --tree "${tree}" --dialect ${dialect} ${options}
    --cache "${CMAKE_BINARY_DIR}/malloc9-trees")
  _malloc9_tree_check("${me}" ${about})
  if(arg_FIND_SOURCES)
    list(APPEND about --find)
  endif()

  string(MD5 digest "${about}")
  string(SUBSTRING ${digest} 0 8 digest)
  set(id malloc9_${dialect}_${digest})
  if(NOT TARGET ${id})
    _malloc9_tree_layer(${id} ${kernel} "${step}" ${about})
  endif()

  set(kernel_sources "")
  foreach(source IN LISTS arg_KERNEL_SOURCES)
    get_filename_component(path "${source}" ABSOLUTE BASE_DIR "${tree}")
    if(NOT EXISTS "${path}")
      message(FATAL_ERROR "${me}: KERNEL_SOURCES has \"${source}\", but there "
        "is no ${path}")
    endif()
    list(APPEND kernel_sources "${path}")
    list(APPEND about "--source=${path}")
  endforeach()

  _malloc9_tree_flags(${name}_flags ${about})
  set(parts test)
  _malloc9_tree_objects(${name}_test ${name}_flags ${arg_SOURCES})
  if(kernel_sources)
    list(APPEND parts kernel)
    _malloc9_tree_objects(${name}_kernel ${name}_flags ${kernel_sources})
    _malloc9_tree_launcher(${name}_kernel ${name}_flags)
    # An optimiser would inline the functions that a test means to replace.
    target_compile_options(${name}_kernel PRIVATE -w -O0)
  endif()
  set(inputs malloc9::command malloc9::engine ${id}_layer
    "${CMAKE_BINARY_DIR}/malloc9-trees/${id}.o")
  foreach(part ${parts})
    target_compile_options(${name}_${part} PRIVATE -fcommon)
    foreach(property COMPILE_OPTIONS COMPILE_DEFINITIONS INCLUDE_DIRECTORIES)
      set_property(TARGET ${name}_${part} APPEND PROPERTY ${property}
        "$<TARGET_PROPERTY:${name},${property}>")
    endforeach()
    set(objects "$<TARGET_OBJECTS:${name}_${part}>")
    list(APPEND inputs ${name}_${part} "${objects}")
    list(APPEND about
      "--${part}-object=$<JOIN:${objects},$<SEMICOLON>--${part}-object=>")
  endforeach()

  set(output "${CMAKE_CURRENT_BINARY_DIR}/${name}")
  if(arg_FIND_SOURCES)
    # Only the command knows which of the tree's files matter, so it always runs.
    add_custom_command(OUTPUT "${output}.always" COMMAND "${CMAKE_COMMAND}" -E true
      COMMENT "")
    set_property(SOURCE "${output}.always" PROPERTY SYMBOLIC ON)
    list(APPEND inputs "${output}.always")
    set(flags "$<FILTER:$<TARGET_PROPERTY:${name},LINK_OPTIONS>,INCLUDE,^-[-f]>")
    list(APPEND about
      "$<$<BOOL:${flags}>:--link-flag=$<JOIN:${flags},$<SEMICOLON>--link-flag=>>")
  endif()
  add_custom_command(OUTPUT "${output}.kernel.o" BYPRODUCTS "${output}.traps"
    COMMAND ${step} link "${output}"
      "${CMAKE_BINARY_DIR}/malloc9-trees/${id}.o" ${about}
    DEPENDS ${inputs} COMMENT "Setting the kernel's names apart in ${name}"
    COMMAND_EXPAND_LISTS VERBATIM)

  add_executable(${name} "${output}.kernel.o")
  add_dependencies(${name} ${id}_layer)
  target_link_libraries(${name} PRIVATE malloc9::engine)
  target_link_options(${name} PRIVATE -no-pie)
  set_target_properties(${name} PROPERTIES LINKER_LANGUAGE C
    POSITION_INDEPENDENT_CODE OFF INTERPROCEDURAL_OPTIMIZATION OFF)
endfunction()
