add_cmocka_tests(netbsd)
