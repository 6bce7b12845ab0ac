# With pci/ over it, the tree has the machine, a network, CAM and disks.
# malloc9 check is run on this one too, by check/freebsd/test_tree.sh.

# Copy a bundled header to a path in the tree.  Further arguments are pairs of
# a text in it, and what a kernel has in its place.
function(borrow header path)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
    "${bundled}/${header}.h")
  file(READ "${bundled}/${header}.h" text)
  set(i 2)
  while(i LESS ARGC)
    math(EXPR next "${i} + 1")
    string(FIND "${text}" "${ARGV${i}}" at)
    if(at EQUAL -1)
      message(FATAL_ERROR "The bundled ${header}.h lacks \"${ARGV${i}}\"")
    endif()
    string(REPLACE "${ARGV${i}}" "${ARGV${next}}" text "${text}")
    math(EXPR i "${i} + 2")
  endwhile()
  file(GENERATE OUTPUT "${tree}/${path}.h" CONTENT "${text}")
endfunction()

function(borrow_newbus version)
  foreach(header bus_if device_if pci_if dev/pci/pcireg dev/pci/pcivar
      m9/bus_space m9/intrhook m9/pci_methods sys/firmware sys/rman)
    borrow(${header} ${header})
  endforeach()
  borrow(machine/bus borrowed/bus)
  borrow(machine/resource amd64/include/resource)
  borrow(sys/bus sys/bus "struct m9k_device" "struct device")
  borrow(sys/sysctl sys/sysctl "#ifdef M9_MACHINE" "#if 1")

  set(iovec "#include <bits/types/struct_iovec.h>" "#include <sys/_iovec.h>")
  set(lock "int lock;")
  set(copiers "int (*oldfunc)(struct sysctl_req *, const void *, size_t);
    int (*newfunc)(struct sysctl_req *, void *, size_t); int lock;")
  set(in "SYSCTL_IN  _sysctl_in" "SYSCTL_IN(r, p, n) (r)->newfunc(r, p, n)")
  set(out "SYSCTL_OUT _sysctl_out" "SYSCTL_OUT(r, p, n) (r)->oldfunc(r, p, n)")
  if(version LESS 1000000)
    borrow(sys/kobj sys/kobj "kobj_method_t deflt" "kobj_method_t *deflt")
    borrow(m9/cdev m9/cdev ${iovec}
      "char si_name[" "char *si_name, __si_namebuf["
      "#define make_dev_args_init(" "#define M9K_NOT_BEFORE_11(")
    borrow(m9/sysctl_add m9/sysctl_add "${lock}" "${copiers}" ${in} ${out})
  else()
    borrow(sys/kobj sys/kobj)
    borrow(m9/cdev m9/cdev ${iovec})
    borrow(m9/sysctl_add m9/sysctl_add "${lock}" "${copiers}" ${in} ${out}
      "char *description)" "char *description, const char *label)"
      "(int)(kind), __VA_ARGS__)" "(int)(kind), __VA_ARGS__, NULL)")
  endif()
endfunction()

# The descriptors that a kernel's build makes from its .m files.
function(define_methods)
  set(text "#include <sys/param.h>\n#include <sys/kobj.h>\n\n")
  foreach(header "${bundled}/bus_if.h" "${bundled}/device_if.h"
      "${bundled}/pci_if.h" pci/miibus_if.h)
    file(READ "${header}" methods)
    string(REGEX MATCHALL "(X|METHOD)\\([^,]+, [a-z_]+," methods "${methods}")
    list(TRANSFORM methods REPLACE ".* ([a-z_]+),$" "\\1")
    list(FILTER methods INCLUDE REGEX "^(bus|device|miibus|pci)_")
    list(REMOVE_DUPLICATES methods)
    foreach(method ${methods})
      string(APPEND text "struct kobjop_desc ${method}_desc = { 0 };\n")
    endforeach()
  endforeach()
  file(CONFIGURE OUTPUT "${tree}/kern/methods.c" CONTENT "${text}" @ONLY)
endfunction()

find_file(MALLOC9_LIBBSD_QUEUE bsd/sys/queue.h NO_CMAKE_FIND_ROOT_PATH REQUIRED)
file(READ "${MALLOC9_LIBBSD_QUEUE}" queue)
string(REGEX REPLACE "#include [^\n]*" "" queue "${queue}")

function(test_freebsd_machine major version dialect)
  set(tree "${CMAKE_CURRENT_BINARY_DIR}/pci${major}")
  copy_freebsd_tree("${tree}" ${version} sys/kernel.h sys/queue.h)
  configure_file(sys/sys/kernel.h "${tree}/borrowed/kernel.h" COPYONLY)
  file(GENERATE OUTPUT "${tree}/sys/queue.h" CONTENT "${queue}")
  file(GLOB_RECURSE own CONFIGURE_DEPENDS
    RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/pci" pci/*)
  foreach(file ${own})
    configure_file("pci/${file}" "${tree}/${file}" COPYONLY)
  endforeach()
  borrow_newbus(${version})
  define_methods()

  # The originals, so that scripts/lint finds their flags.
  list(FILTER own INCLUDE REGEX "\\.c$")
  list(TRANSFORM own PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/pci/"
    OUTPUT_VARIABLE sources)
  set(name freebsd.tree.pci.${major})
  malloc9_add_test(${name} DIALECT ${dialect} KERNEL_TREE "${tree}"
    KERNEL_SOURCES kern/methods.c ${sources}
    SOURCES test_pci.c test_cam.c test_crypto.c test_disk.c test_mbuf_dma.c
      test_mii.c)
  set_tests_properties(${name} PROPERTIES TIMEOUT 120 LABELS tree)
endfunction()

test_freebsd_machine(9 903000 freebsd-legacy)
test_freebsd_machine(13 1300139 freebsd)
