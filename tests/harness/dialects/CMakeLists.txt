add_cmocka_tests(${dialects})
