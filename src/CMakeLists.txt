# Each library is one object file: the engine and a dialect, merged.  So a
# program that calls any part gets the constructor that boots the rest, internal
# names cannot clash with a driver's, and kernel functions can be made weak for
# a test to replace.

include(CheckIncludeFile)

check_include_file(bsd/sys/tree.h MALLOC9_HAVE_LIBBSD)
if(NOT MALLOC9_HAVE_LIBBSD)
  unset(MALLOC9_HAVE_LIBBSD CACHE)
  message(FATAL_ERROR
    "malloc9 needs libbsd's headers (Debian: apt install libbsd-dev)")
endif()
check_include_file(elfutils/libdwfl.h MALLOC9_HAVE_LIBDW)
if(NOT MALLOC9_HAVE_LIBDW)
  unset(MALLOC9_HAVE_LIBDW CACHE)
  message(WARNING "Without libdw's headers (Debian: libdw-dev), reports give "
    "module+offset in place of file:line, and kernel trees cannot be used")
endif()

set(public_include "${PROJECT_SOURCE_DIR}/include")
set(installed_include "${CMAKE_INSTALL_INCLUDEDIR}/malloc9")
set(system_libraries -pthread ${CMAKE_DL_LIBS})

function(malloc9_objects name)
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${ARGN})
  set_target_properties(${name} PROPERTIES
    C_STANDARD 11 C_EXTENSIONS ON POSITION_INDEPENDENT_CODE ON
    INTERPROCEDURAL_OPTIMIZATION OFF)
  target_include_directories(${name} PRIVATE
    "${CMAKE_CURRENT_SOURCE_DIR}" "${public_include}")
  # Whatever the user's flags, merge.ld needs real code in the usual sections.
  target_compile_options(${name} PRIVATE -fno-lto -fno-function-sections
    -Wall -Wextra -Wmissing-prototypes
    $<$<BOOL:${MALLOC9_WERROR}>:-Wconversion -Werror>)
endfunction()

# A library made of these object libraries, which exports these patterns.
function(malloc9_merged_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "TYPE" "OBJECTS;EXPORTS")
  set(merged "${CMAKE_CURRENT_BINARY_DIR}/${name}.o")
  list(TRANSFORM arg_OBJECTS REPLACE "(.+)" "$<TARGET_OBJECTS:\\1>"
    OUTPUT_VARIABLE objects)
  list(TRANSFORM arg_EXPORTS PREPEND --keep-global-symbol=)
  add_custom_command(OUTPUT "${merged}"
    COMMAND "${CMAKE_LINKER}" -r -T "${CMAKE_CURRENT_SOURCE_DIR}/merge.ld"
      -o "${merged}" ${objects}
    COMMAND "${CMAKE_OBJCOPY}" --wildcard ${arg_EXPORTS}
      --keep-global-symbol=__* --keep-global-symbol=*.* --weaken-symbol=m9k_*
      "${merged}"
    DEPENDS ${arg_OBJECTS} ${objects} merge.ld
    COMMENT "Merging ${name}" COMMAND_EXPAND_LISTS VERBATIM)
  add_library(${name} ${arg_TYPE} "${merged}")
  set_target_properties(${name} PROPERTIES LINKER_LANGUAGE C
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  if(NOT top_level AND NOT MALLOC9_INSTALL)
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
  target_link_libraries(${name} PUBLIC ${system_libraries})
  target_include_directories(${name} INTERFACE
    "$<BUILD_INTERFACE:${public_include}>"
    "$<INSTALL_INTERFACE:${installed_include}>")
  # A call in tail position would leave no return address to name it by.
  target_compile_options(${name} INTERFACE -fno-optimize-sibling-calls)
endfunction()

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS
  host/*.c settings/*.c report/*.c thread/*.c pressure/*.c heap/*.c harness/*.c
  sched/*.c machine/*.c cycle/*.c)
malloc9_objects(malloc9_engine_objects ${engine_sources})
target_compile_definitions(malloc9_engine_objects PRIVATE _GNU_SOURCE)
target_compile_options(malloc9_engine_objects PRIVATE -fvisibility=hidden)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$")
  set_source_files_properties(heap/quick_wide.c PROPERTIES COMPILE_OPTIONS -mavx2)
endif()

# The engine alone, for a dialect that is compiled against a kernel tree.
malloc9_merged_library(malloc9-engine TYPE STATIC
  OBJECTS malloc9_engine_objects EXPORTS m9_* m9e_*)
set_target_properties(malloc9-engine PROPERTIES EXPORT_NAME engine)
add_library(malloc9::engine ALIAS malloc9-engine)

function(malloc9_dialect dialect folder)
  string(REPLACE "-" "_" target ${dialect})
  set(definitions _KERNEL ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS dialect/common/*.c
    dialect/${folder}/*.c)
  list(FILTER sources EXCLUDE REGEX "/dialect/[a-z]+/tree/[^/]+$")

  malloc9_objects(malloc9_${target}_objects ${sources})
  target_compile_definitions(malloc9_${target}_objects PRIVATE ${definitions})
  # Before the engine's, since both have a folder named machine.
  target_include_directories(malloc9_${target}_objects BEFORE PRIVATE
    "${public_include}/kernel/${folder}" "${public_include}/kernel/common")

  malloc9_merged_library(malloc9-${dialect} EXPORTS m9_* m9k_*
    OBJECTS malloc9_engine_objects malloc9_${target}_objects)
  set_target_properties(malloc9-${dialect} PROPERTIES EXPORT_NAME ${target})
  target_link_options(malloc9-${dialect} PRIVATE
    "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
  target_compile_definitions(malloc9-${dialect} INTERFACE ${definitions})
  foreach(headers ${folder} common)
    target_include_directories(malloc9-${dialect} INTERFACE
      "$<BUILD_INTERFACE:${public_include}/kernel/${headers}>"
      "$<INSTALL_INTERFACE:${installed_include}/kernel/${headers}>")
  endforeach()
  add_library(malloc9::${target} ALIAS malloc9-${dialect})
  set_property(GLOBAL APPEND PROPERTY MALLOC9_DIALECTS ${dialect})
endfunction()

malloc9_dialect(openbsd openbsd M9_OPENBSD)
malloc9_dialect(netbsd netbsd M9_NETBSD)
malloc9_dialect(freebsd freebsd M9_FREEBSD)
malloc9_dialect(freebsd-legacy freebsd M9_FREEBSD M9_FREEBSD_LEGACY)

# The command shares the options parser, and none of the simulator.
file(GLOB command_sources CONFIGURE_DEPENDS
  cli/*.c check/*.c build/*.c tree/*.c tool/*.c)
malloc9_objects(malloc9_command_objects ${command_sources}
  harness/lexer.c harness/options.c harness/values.c report/text.c
  report/words.c settings/settings.c host/checker.c host/file.c host/memory.c
  host/process.c machine/description.c)
target_compile_definitions(malloc9_command_objects PRIVATE _GNU_SOURCE)
foreach(place "INCLUDE;${CMAKE_INSTALL_FULL_INCLUDEDIR}/malloc9"
    "SOURCE;${CMAKE_INSTALL_FULL_DATADIR}/malloc9"
    "LIBRARY;${CMAKE_INSTALL_FULL_LIBDIR}")
  list(POP_FRONT place name)
  file(RELATIVE_PATH path "${CMAKE_INSTALL_FULL_BINDIR}" "${place}")
  set_property(SOURCE tool/home.c APPEND PROPERTY COMPILE_DEFINITIONS
    "TO_${name}=\"${path}\"")
endforeach()
add_executable(malloc9-command $<TARGET_OBJECTS:malloc9_command_objects>)
set_target_properties(malloc9-command PROPERTIES OUTPUT_NAME malloc9
  EXPORT_NAME command RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")
set_property(GLOBAL PROPERTY MALLOC9_BUILT_COMMAND "${PROJECT_BINARY_DIR}/malloc9")
target_link_libraries(malloc9-command PRIVATE ${system_libraries})
if(MALLOC9_HAVE_LIBDW)
  target_link_libraries(malloc9-command PRIVATE dw elf)
endif()
# Until it is installed, this tells the command where the rest is.
add_custom_command(TARGET malloc9-command POST_BUILD
  COMMAND printf "%s\\n" "${public_include}" "${CMAKE_CURRENT_SOURCE_DIR}"
    "$<TARGET_FILE_DIR:malloc9-engine>" > "${PROJECT_BINARY_DIR}/malloc9.paths"
  VERBATIM)
add_dependencies(malloc9-command malloc9-engine)
add_executable(malloc9::command ALIAS malloc9-command)
