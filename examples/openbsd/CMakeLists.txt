malloc9_add_test(openbsd_reorder DIALECT openbsd
  SOURCES reorder.c test_reorder.c SWEEP)
