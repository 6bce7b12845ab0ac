add_cmocka_tests(openbsd)
