foreach(dialect freebsd freebsd_legacy)
  malloc9_add_test(${dialect}_lease DIALECT ${dialect}
    SOURCES lease.c test_lease.c SWEEP)
endforeach()
