# An OpenBSD tree, configured as amd64's GENERIC.MP with WITNESS, and with no
# devices but those under test.

# config(8) writes foo.h to define NFOO, the number of foo devices.  Only the
# kernel's own headers are named in quotes and without a folder, and one that
# lies beside its includer is found there first.
function(_malloc9_openbsd_counts tree generated)
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -E env LC_ALL=C grep -rhoE --include=*.[ch]
      "^#[[:space:]]*include[[:space:]]*\"[a-z0-9_]+\\.h\"" "${tree}/"
    OUTPUT_VARIABLE lines)
  string(REGEX MATCHALL "[a-z0-9_]+\\.h" headers "${lines}")
  list(REMOVE_DUPLICATES headers)
  foreach(header ${headers})
    get_filename_component(device ${header} NAME_WE)
    string(TOUPPER "N${device}" count)
    _malloc9_tree_write("${generated}/${header}"
      "#ifndef ${count}\n#define ${count} 0\n#endif\n")
  endforeach()
endfunction()

# The tree names its malloc types; this lets options use their symbols too.
function(_malloc9_openbsd_types tree generated)
  file(READ "${tree}/sys/malloc.h" text)
  # The flags are told from the types by being in hexadecimal.
  string(REGEX MATCHALL "define[ \t]+M_[A-Z0-9_]+[ \t]+[0-9]+[ \t\r\n]" types
    "${text}")
  string(REGEX MATCHALL "M_[A-Z0-9_]+" types "${types}")
  list(REMOVE_ITEM types M_LAST)
  set(table "#define M9K_MALLOC_TYPES(X)")
  foreach(type IN LISTS types)
    string(APPEND table " \\\n\tX(${type}, 0)")
  endforeach()
  _malloc9_tree_write("${generated}/m9/malloc_types.h" "${table}\n")
endfunction()

# The options of GENERIC that take no value, unless the user has given them.
function(_malloc9_openbsd_options result tree given)
  set(options MULTIPROCESSOR DIAGNOSTIC WITNESS MAXUSERS=80)
  foreach(config conf/GENERIC arch/amd64/conf/GENERIC)
    if(EXISTS "${tree}/${config}")
      file(READ "${tree}/${config}" text)
      string(REGEX MATCHALL "\noption[ \t]+[A-Za-z0-9_=]+" found "\n${text}")
      list(TRANSFORM found REPLACE "\noption[ \t]+" "")
      list(FILTER found EXCLUDE REGEX "=")
      list(APPEND options ${found})
    endif()
  endforeach()
  foreach(option IN LISTS given)
    string(REGEX MATCH "^[A-Za-z0-9_]*" name "${option}")
    list(FILTER options EXCLUDE REGEX "^${name}(=|$)")
  endforeach()
  list(REMOVE_DUPLICATES options)
  set(${result} ${options} PARENT_SCOPE)
endfunction()

# config(8) builds a file only if its device is there, and then NFOO is not 0.
# Its lists have entries such as "file net/pf.c pf needs-flag".
function(_malloc9_tree_openbsd_implied result tree sources options)
  file(GLOB lists "${tree}/conf/files" "${tree}/*/files.*" "${tree}/*/*/files.*"
    "${tree}/arch/amd64/conf/files.amd64")
  set(entries "")
  foreach(list IN LISTS lists)
    file(READ "${list}" text)
    string(APPEND entries "\n${text}")
  endforeach()
  string(REGEX REPLACE "#[^\n]*" "" entries "${entries}")
  string(REGEX REPLACE "(\n?[ \t]|[()&|])+" " " entries "${entries}")

  foreach(source IN LISTS sources)
    _malloc9_tree_pattern(path "${tree}" "${source}")
    if(entries MATCHES "\nfile ${path} ([a-z0-9_]+)")
      set(device ${CMAKE_MATCH_1})
      string(TOUPPER "N${device}" count)
      if(entries MATCHES "\nfile [^\n]* ${device}( [^\n]*)? needs-(flag|count)"
          AND NOT ";${options};" MATCHES ";${count}[=;]")
        list(APPEND options ${count}=1)
      endif()
    endif()
  endforeach()
  set(${result} "${options}" PARENT_SCOPE)
endfunction()

function(_malloc9_tree_openbsd tree generated options)
  foreach(part sys/malloc.h arch/amd64/include)
    if(NOT EXISTS "${tree}/${part}")
      message(FATAL_ERROR "KERNEL_TREE \"${tree}\" has no ${part}, which an "
        "OpenBSD tree needs")
    endif()
  endforeach()
  _malloc9_tree_link("${generated}" machine "${tree}/arch/amd64/include")
  _malloc9_openbsd_counts("${tree}" "${generated}")
  _malloc9_openbsd_types("${tree}" "${generated}")
  _malloc9_openbsd_options(defaults "${tree}" "${options}")
  set(tree_includes "${tree}/arch" PARENT_SCOPE)
  set(tree_definitions __OpenBSD__ ${defaults} PARENT_SCOPE)
  # The tree has no common symbols, and GNU ld aborts on those that
  # llvm-objcopy has weakened.
  set(tree_flags -fno-common -Wno-pointer-sign PARENT_SCOPE)
endfunction()
