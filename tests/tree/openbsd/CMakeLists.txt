# The tree is sys/ here, with the bundled headers where it need not differ.
# Those that it builds on are under borrowed/.
set(bundled "${PROJECT_SOURCE_DIR}/include/kernel/openbsd")

function(copy_folder folder tree)
  file(GLOB_RECURSE own CONFIGURE_DEPENDS
    RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/${folder}" ${folder}/*)
  list(REMOVE_ITEM own "" ${ARGN})
  foreach(file ${own})
    configure_file("${folder}/${file}" "${tree}/${file}" COPYONLY)
  endforeach()
endfunction()

# Further arguments are files of sys/ to leave out.
function(lay_out tree)
  copy_folder(sys "${tree}" ${ARGN})
  foreach(header sys/_lock sys/atomic sys/kthread m9/smr_lists)
    configure_file("${bundled}/${header}.h" "${tree}/${header}.h" COPYONLY)
  endforeach()
  foreach(header mutex refcnt rwlock smr task timeout)
    configure_file("${bundled}/sys/${header}.h" "${tree}/borrowed/${header}.h"
      COPYONLY)
  endforeach()
  configure_file("${bundled}/../common/m9/point.h" "${tree}/m9/point.h" COPYONLY)
  configure_file("${bundled}/machine/intr.h"
    "${tree}/arch/amd64/include/intr.h" COPYONLY)
endfunction()

set(tree "${CMAKE_CURRENT_BINARY_DIR}/sys")
lay_out("${tree}")

malloc9_add_test(openbsd.tree DIALECT openbsd KERNEL_TREE "${tree}"
  KERNEL_SOURCES dev/gong.c SOURCES test_gong.c KERNEL_OPTIONS NCLAPPER=2 SWEEP)
set_tests_properties(openbsd.tree openbsd.tree.sweep PROPERTIES TIMEOUT 120
  LABELS tree)

# The same tree as it is now, with the options above so that the dialect is not
# compiled again, and as it was on a day for each older form of sleep_finish.
foreach(date now 20211014 20230701 20250515)
  if(date STREQUAL "now")
    set(options NCLAPPER=2 NGONG=1)
  else()
    set(options TREE_DATE=${date})
  endif()
  malloc9_add_test(openbsd.tree.${date} DIALECT openbsd KERNEL_TREE "${tree}"
    SOURCES test_releases.c KERNEL_OPTIONS ${options})
  set_tests_properties(openbsd.tree.${date} PROPERTIES TIMEOUT 120 LABELS tree)
endforeach()

# With pci/ over it, the tree has the machine and a network.  malloc9 check is
# run on this one too, by check/openbsd/test_tree.sh.
set(tree "${CMAKE_CURRENT_BINARY_DIR}/pci")
lay_out("${tree}" conf/files sys/queue.h)
copy_folder(pci "${tree}")
foreach(header dev/pci/pcireg dev/pci/pcivar m9/bus_access sys/device sys/sensors)
  configure_file("${bundled}/${header}.h" "${tree}/${header}.h" COPYONLY)
endforeach()
configure_file("${bundled}/../common/m9/pcireg.h" "${tree}/m9/pcireg.h" COPYONLY)
configure_file("${bundled}/machine/bus.h" "${tree}/arch/amd64/include/bus.h"
  COPYONLY)
find_file(MALLOC9_LIBBSD_QUEUE bsd/sys/queue.h NO_CMAKE_FIND_ROOT_PATH REQUIRED)
file(READ "${MALLOC9_LIBBSD_QUEUE}" queue)
string(REGEX REPLACE "#include [^\n]*" "" queue "${queue}")
file(GENERATE OUTPUT "${tree}/borrowed/queue.h" CONTENT "${queue}")

# The originals, so that scripts/lint finds their flags.
set(sources dev/pci/if_bell.c net/if.c net/if_echo.c)
list(TRANSFORM sources PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/pci/")
malloc9_add_test(openbsd.tree.pci DIALECT openbsd KERNEL_TREE "${tree}"
  KERNEL_SOURCES ${sources} SOURCES test_bell.c)
set_tests_properties(openbsd.tree.pci PROPERTIES TIMEOUT 120 LABELS tree)
