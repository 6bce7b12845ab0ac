malloc9_add_check(example.pump DIALECT openbsd SOURCES pump.c)

# This driver is meant to have bugs.
set_tests_properties(example.pump PROPERTIES
  PASS_REGULAR_EXPRESSION "check: 3 findings")
