# The steps that only malloc9 check takes.  freebsd/test_machine.c has a bug for
# each kind of resource.
. "$TESTS/check/harness.sh"

gong=$here/gong.c

test_correct_driver_is_clean() {
	checks 0 --dialect freebsd "$gong"
	holds '.drivers[0] | .attached and .id == "1234:0009" and .findings == []'
}

test_failed_attach_that_keeps_its_registers_is_named() {
	checks 1 --dialect freebsd-legacy -DBUG=NO_CLEANUP_AFTER_FAILURE "$gong"
	says "register mapping"
	says "attach had failed"
}

test_leak_in_a_nodes_write_is_named() {
	checks 1 --dialect freebsd -DBUG=LEAK_IN_WRITE "$gong"
	says "$(line_of 'malloc(16' "$gong")"
}

test_node_that_waits_for_its_own_method_is_named() {
	checks 1 --dialect freebsd -DBUG=NODE_DESTROYED_IN_WRITE "$gong"
	says "deadlock: destroy_dev was called in a method of the same node"
}

test_leak_in_a_sysctl_handler_is_named() {
	checks 1 --dialect freebsd -DBUG=LEAK_IN_SYSCTL "$gong"
	says "$(line_of 'sbuf_new_for_sysctl' "$gong")"
}

test_leak_at_suspend_is_named() {
	checks 1 --dialect freebsd -DBUG=LEAK_IN_SUSPEND "$gong"
	says "$(line_of 'malloc(24' "$gong")"
}

test_module_is_loaded_read_and_unloaded() {
	checks 0 --dialect freebsd "$here/echo.c"
	holds '.drivers[0] | .attached and .lines - .lines_run <= 1'
	checks 1 --dialect freebsd -DFORGETS_HANDLER "$here/echo.c"
	says "software interrupt"
}

run_tests
