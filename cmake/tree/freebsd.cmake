# FreeBSD's trees, for both of its dialects.  Files are compiled as for a module
# with INVARIANTS, which makes every lock operation a call.

# Run one of the tree's tools in <generated>, unless its output is up to date.
function(_malloc9_freebsd_generate output tool input)
  set(tool "${tree}/tools/${tool}")
  if(NOT EXISTS "${tool}" OR NOT EXISTS "${input}")
    return()
  endif()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${input}")
  if(NOT "${input}" IS_NEWER_THAN "${generated}/${output}")
    return()
  endif()
  find_program(MALLOC9_AWK NAMES awk gawk mawk)
  if(NOT MALLOC9_AWK)
    message(FATAL_ERROR "A FreeBSD tree needs awk, to make ${output}")
  endif()
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -E env LC_ALL=C
      "${MALLOC9_AWK}" -f "${tool}" "${input}" ${ARGN}
    WORKING_DIRECTORY "${generated}" RESULT_VARIABLE failed
    OUTPUT_QUIET ERROR_VARIABLE complaint)
  # Only the files that include this header suffer, so the rest may go on.
  if(failed)
    file(REMOVE "${generated}/${output}")
    message(WARNING "${tool} could not make ${output}: ${complaint}")
  endif()
endfunction()

function(_malloc9_tree_freebsd tree generated options)
  if(NOT IS_DIRECTORY "${tree}/amd64/include")
    message(FATAL_ERROR "KERNEL_TREE \"${tree}\" has no amd64/include")
  endif()
  _malloc9_tree_link("${generated}" machine "${tree}/amd64/include")
  _malloc9_tree_link("${generated}" x86 "${tree}/x86/include")
  _malloc9_tree_link("${generated}" i386 "${tree}/i386/include")

  # Options arrive as definitions.  A module has both protocols by default.
  set(opt_inet.h "#ifndef INET\n#define INET 1\n#endif\n")
  set(opt_inet6.h "#ifndef INET6\n#define INET6 1\n#endif\n")
  _malloc9_tree_included(headers "${tree}" "opt_[A-Za-z0-9_]+")
  foreach(header IN LISTS headers ITEMS opt_inet.h opt_inet6.h)
    _malloc9_tree_write("${generated}/${header}" "${${header}}")
  endforeach()

  file(GLOB_RECURSE interfaces "${tree}/*_if.m")
  # Where two architectures share a name, ours is the one.
  list(FILTER interfaces EXCLUDE REGEX
    "/(arm|arm64|ia64|mips|powerpc|riscv|sparc64)/([^/]+/)?([^/]+/)?[^/]+$")
  foreach(interface IN LISTS interfaces)
    get_filename_component(name "${interface}" NAME_WE)
    _malloc9_freebsd_generate(${name}.h makeobjops.awk "${interface}" -h)
  endforeach()
  set(vnode_headers vnode_if.h vnode_if_newproto.h vnode_if_typedef.h)
  set(vnode_flags -h -p -q)
  foreach(header flag IN ZIP_LISTS vnode_headers vnode_flags)
    _malloc9_freebsd_generate(${header} vnode_if.awk
      "${tree}/kern/vnode_if.src" ${flag})
  endforeach()
  foreach(bus mii pccard sdio)
    _malloc9_freebsd_generate(${bus}devs.h ${bus}devs2h.awk
      "${tree}/dev/${bus}/${bus}devs")
  endforeach()
  _malloc9_freebsd_generate(usbdevs.h usbdevs2h.awk
    "${tree}/dev/usb/usbdevs" -h)
  _malloc9_freebsd_generate(usbdevs_data.h usbdevs2h.awk
    "${tree}/dev/usb/usbdevs" -d)

  set(includes "")
  foreach(folder contrib/altq contrib/ck/include contrib/ipfilter
      contrib/libfdt contrib/ngatm contrib/pf dev/ath dev/ath/ath_hal
      amd64/vmm amd64/vmm/io)
    if(IS_DIRECTORY "${tree}/${folder}")
      list(APPEND includes "${tree}/${folder}")
    endif()
  endforeach()

  file(STRINGS "${tree}/sys/param.h" version REGEX
    "^#[ \t]*define[ \t]+__FreeBSD_version[ \t]")
  string(REGEX MATCH "[0-9]+" version "${version}")
  math(EXPR major "${version} / 100000")

  set(tree_includes "${includes}" PARENT_SCOPE)
  set(tree_definitions __FreeBSD__=${major} KLD_MODULE SMP INVARIANTS
    INVARIANT_SUPPORT PARENT_SCOPE)
  set(tree_flags -fms-extensions -Wno-pointer-sign PARENT_SCOPE)
endfunction()
