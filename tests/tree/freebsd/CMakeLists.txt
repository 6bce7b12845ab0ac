set(bundled "${PROJECT_SOURCE_DIR}/include/kernel/freebsd")

# The tree is sys/ here, with the bundled headers where it need not differ.
# Those that it builds on are under borrowed/.  Its headers take the shape of
# the release that __FreeBSD_version names.
# Further arguments are files of sys/ to leave out.
function(copy_freebsd_tree tree version)
  file(GLOB_RECURSE own CONFIGURE_DEPENDS
    RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/sys" sys/*)
  list(REMOVE_ITEM own sys/param.h ${ARGN})
  foreach(file ${own})
    configure_file("sys/${file}" "${tree}/${file}" COPYONLY)
  endforeach()
  foreach(header m9/sbintime sys/condvar sys/eventhandler sys/kthread sys/lock
      sys/module)
    configure_file("${bundled}/${header}.h" "${tree}/${header}.h" COPYONLY)
  endforeach()
  foreach(header sys/mutex sys/rmlock sys/rwlock sys/sx sys/taskqueue vm/uma)
    get_filename_component(name ${header} NAME)
    configure_file("${bundled}/${header}.h" "${tree}/borrowed/${name}.h"
      COPYONLY)
  endforeach()

  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
    sys/sys/param.h)
  file(READ sys/sys/param.h param)
  string(REGEX REPLACE "(define __FreeBSD_version) [0-9]+" "\\1 ${version}"
    param "${param}")
  file(CONFIGURE OUTPUT "${tree}/sys/param.h" CONTENT "${param}" @ONLY)
endfunction()

# The same options as freebsd.tree has, so that 13's layer is compiled once.
function(test_freebsd_release major version dialect folder)
  set(tree "${CMAKE_CURRENT_BINARY_DIR}/${folder}")
  copy_freebsd_tree("${tree}" ${version})
  malloc9_add_test(freebsd.tree.${major} DIALECT ${dialect}
    KERNEL_TREE "${tree}" SOURCES test_releases.c KERNEL_OPTIONS CHIME_VOLUME=3)
  set_tests_properties(freebsd.tree.${major} PROPERTIES TIMEOUT 120 LABELS tree)
endfunction()

test_freebsd_release(9 903000 freebsd-legacy sys9)
test_freebsd_release(13 1300139 freebsd sys)
test_freebsd_release(15 1500068 freebsd sys15)

malloc9_add_test(freebsd.tree DIALECT freebsd
  KERNEL_TREE "${CMAKE_CURRENT_BINARY_DIR}/sys"
  KERNEL_SOURCES dev/chime/chime.c SOURCES test_chime.c
  KERNEL_OPTIONS CHIME_VOLUME=3 SWEEP)
set_tests_properties(freebsd.tree freebsd.tree.sweep PROPERTIES TIMEOUT 120
  LABELS tree)

add_test(NAME freebsd.tree.boot COMMAND freebsd.tree)
set_tests_properties(freebsd.tree.boot PROPERTIES TIMEOUT 120 LABELS tree
  PASS_REGULAR_EXPRESSION
  "^malloc9: SYSINIT chime_join stopped at .* nothing supplies belfry_join\n"
  FAIL_REGULAR_EXPRESSION "\nmalloc9: SYSINIT")

include(pci.cmake)
