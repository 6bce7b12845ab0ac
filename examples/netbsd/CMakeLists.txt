malloc9_add_test(netbsd_reorder DIALECT netbsd
  SOURCES reorder.c reorder_test.c SWEEP)
