# The dialect plays no part in these, so one will do.
add_cmocka_tests(openbsd)
add_subdirectory(dialects)
