malloc9_add_test(netbsd_mbox DIALECT netbsd SOURCES mbox.c mbox_test.c SWEEP)
