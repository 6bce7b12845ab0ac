set(tree "${CMAKE_CURRENT_SOURCE_DIR}/src/sys")

malloc9_add_test(tree.netbsd DIALECT netbsd KERNEL_TREE "${tree}"
  KERNEL_SOURCES dev/tally.c SOURCES test_tree.c
  KERNEL_OPTIONS NTALLYBUS=2)

malloc9_add_test(tree.netbsd_tally DIALECT netbsd KERNEL_TREE "${tree}"
  KERNEL_SOURCES dev/tally.c SOURCES test_tally.c
  KERNEL_OPTIONS NTALLYBUS=2 SWEEP)

malloc9_add_test(tree.netbsd_10 DIALECT netbsd
  KERNEL_TREE "${CMAKE_CURRENT_SOURCE_DIR}/src/sys10" SOURCES test_release10.c)
