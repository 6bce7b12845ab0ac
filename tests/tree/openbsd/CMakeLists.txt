# The tree is sys/ here, with the bundled headers where it need not differ.
# Those that it builds on are under borrowed/.
set(tree "${CMAKE_CURRENT_BINARY_DIR}/sys")
set(bundled "${PROJECT_SOURCE_DIR}/include/kernel/openbsd")
file(GLOB_RECURSE own CONFIGURE_DEPENDS
  RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/sys" sys/*)
foreach(file ${own})
  configure_file("sys/${file}" "${tree}/${file}" COPYONLY)
endforeach()
foreach(header _lock atomic kthread)
  configure_file("${bundled}/sys/${header}.h" "${tree}/sys/${header}.h" COPYONLY)
endforeach()
foreach(header mutex refcnt rwlock smr task timeout)
  configure_file("${bundled}/sys/${header}.h" "${tree}/borrowed/${header}.h"
    COPYONLY)
endforeach()
configure_file("${bundled}/m9/smr_lists.h" "${tree}/m9/smr_lists.h" COPYONLY)
configure_file("${bundled}/../common/m9/point.h" "${tree}/m9/point.h" COPYONLY)
configure_file("${bundled}/machine/intr.h" "${tree}/arch/amd64/include/intr.h"
  COPYONLY)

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
