# The steps that only malloc9 check takes.  openbsd/test_machine.c has a bug for
# each kind of resource.
. "$TESTS/check/harness.sh"

chime=$here/chime.c

test_correct_driver_is_clean() {
	checks 0 --dialect openbsd "$chime"
	holds '.drivers[0] | .attached and .findings == []'
}

test_map_left_by_a_failed_attach_is_named() {
	checks 1 --dialect openbsd -DBUG=STALE_MAP_AFTER_FAILURE "$chime"
	says "bus_dmamap_sync was given a DMA map that had been destroyed"
	says "$(line_of 'bus_dmamap_sync(' "$chime")"
}

test_leak_at_resume_is_named() {
	checks 1 --dialect openbsd -DBUG=LEAK_AT_RESUME "$chime"
	says "$(line_of '(void)malloc(8' "$chime")"
}

test_overrun_in_a_nodes_write_is_named() {
	checks 1 --dialect openbsd -DBUG=WRITE_OVERRUN "$chime"
	says "malloc9: overflow:"
	says chimewrite
}

run_tests
