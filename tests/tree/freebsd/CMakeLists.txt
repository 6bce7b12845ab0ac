# The tree is sys/ here, with the bundled headers where it need not differ.
# Those that it builds on are under borrowed/.
set(tree "${CMAKE_CURRENT_BINARY_DIR}/sys")
set(bundled "${PROJECT_SOURCE_DIR}/include/kernel/freebsd")
file(GLOB_RECURSE own CONFIGURE_DEPENDS
  RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/sys" sys/*)
foreach(file ${own})
  configure_file("sys/${file}" "${tree}/${file}" COPYONLY)
endforeach()
foreach(header m9/sbintime sys/callout sys/condvar sys/eventhandler
    sys/kthread sys/lock sys/module sys/rmlock sys/rwlock sys/sx sys/taskqueue
    vm/uma)
  configure_file("${bundled}/${header}.h" "${tree}/${header}.h" COPYONLY)
endforeach()
configure_file("${bundled}/sys/mutex.h" "${tree}/borrowed/mutex.h" COPYONLY)

malloc9_add_test(freebsd.tree DIALECT freebsd KERNEL_TREE "${tree}"
  KERNEL_SOURCES dev/chime/chime.c SOURCES test_chime.c
  KERNEL_OPTIONS CHIME_VOLUME=3 SWEEP)
set_tests_properties(freebsd.tree freebsd.tree.sweep PROPERTIES TIMEOUT 120
  LABELS tree)

add_test(NAME freebsd.tree.boot COMMAND freebsd.tree)
set_tests_properties(freebsd.tree.boot PROPERTIES TIMEOUT 120 LABELS tree
  PASS_REGULAR_EXPRESSION
  "^malloc9: SYSINIT chime_join stopped at .* nothing supplies belfry_join\n"
  FAIL_REGULAR_EXPRESSION "\nmalloc9: SYSINIT")
