# The steps that only malloc9 check takes.  netbsd/test_machine.c has a bug for
# each kind of resource.
. "$TESTS/check/harness.sh"

bell=$here/bell.c

test_correct_driver_is_clean() {
	checks 0 --dialect netbsd "$bell"
	holds '.drivers[0] | .attached and .findings == []'
}

test_map_left_by_a_failed_attach_is_named() {
	checks 1 --dialect netbsd -DBUG=MAP+STALE_AFTER_FAILURE "$bell"
	says "bus_dmamap_unload was given a DMA map that had been destroyed"
}

test_leak_at_resume_is_named() {
	checks 1 --dialect netbsd -DBUG=TUNE+LEAKED_AT_RESUME "$bell"
	says "$(line_of 'kmem_alloc(BELL_TUNE' "$bell")"
}

test_overrun_in_a_nodes_write_is_named() {
	checks 1 --dialect netbsd -DBUG=TUNE+OVERRUN "$bell"
	says "malloc9: overflow:"
	says bell_write
}

test_module_is_loaded_used_and_unloaded() {
	checks 0 --dialect netbsd "$here/toll.c"
	holds '.drivers[0] | .attached and .findings == []'
	checks 1 --dialect netbsd -DBUGS "$here/toll.c"
	says "$(line_of 'kmem_zalloc(' "$here/toll.c")"
	says "$(line_of 'kmem_asprintf(' "$here/toll.c")"
	checks 1 --dialect netbsd -DBUGS=2 "$here/toll.c"
	says "malloc9: overflow:"
	says toll_count
}

test_driver_that_keeps_a_child_has_not_failed() {
	checks 0 --dialect netbsd "$here/peal.c"
	holds '.drivers[0] | .attached and .runs > 0'
	checks 1 --dialect netbsd -DALONE "$here/peal.c"
	says "when attach had failed"
	says "$(line_of 'kmem_alloc(64' "$here/peal.c")"
}

test_softcs_history_names_none_of_our_source() {
	checks 1 --dialect netbsd -DTICKS "$here/peal.c"
	says "allocated  peal_attach"
	never dialect/netbsd
}

run_tests
