# What a check says of a driver, and how sure it is.
. "$TESTS/check/harness.sh"

moody=$here/drivers/moody.c

# quirk STATUS NAME [FLAG...]
quirk() {
	status=$1 name=$2
	shift 2
	checks "$status" --dialect openbsd -DQUIRK="$name" "$@" "$moody"
}

test_a_correct_driver_is_clean() {
	quirk 0 NONE
	says "attach, hooks, interrupts, timers, open, suspend, detach, reattach"
	says "all clean"
	holds '.result == "clean" and .drivers[0].findings == []'
}

test_corruption_is_ranked_before_a_leak_that_came_first() {
	quirk 1 TWO_BUGS
	holds '[.drivers[0].findings[].kind] == ["double-free", "leak"]'
	says "$(line_of "the release" "$moody")"
	says "$(line_of "a buffer" "$moody")"
	never doubt
	replays_repeat
}

test_a_crash_that_another_value_avoids_is_in_doubt() {
	quirk 0 TRUSTS_DIVISOR
	says "$(line_of "the division" "$moody")"
	says "real hardware never gives"
	never "all clean"
	holds '[.drivers[0].findings[] | .doubtful, .counted] == [true, false]'
	quirk 0 TRUSTS_DIVISOR
	replays_repeat
}

test_a_crash_that_no_register_explains_is_sure() {
	quirk 1 CRASHES_IN_DETACH
	says "$(line_of "the crash" "$moody")"
	says "detach stopped at a finding"
	holds '.drivers[0] | .runs > 0 and ([.findings[].doubtful] == [false])'
	replays_repeat
}

test_a_crash_after_a_read_is_marked_and_counts() {
	quirk 1 CRASHES_IF_INTERRUPTED
	holds '[.drivers[0].findings[] | .doubtful, .counted] == [true, true]'
	holds '.drivers[0].phases | index("detach") and (index("interrupts") | not)'
}

test_a_crash_after_a_failure_is_in_doubt_if_it_needs_an_interrupts_cause() {
	quirk 0 NEEDS_EXTRA_FOR_A_CAUSE
	holds '[.drivers[0].findings[] | .kind, .counted] == ["fault", false]'
	quirk 1 NEEDS_EXTRA_ALWAYS
	holds '[.drivers[0].findings[] | .kind, .doubtful] == ["fault", false]'
}

test_a_wait_for_the_device_is_a_gap_and_no_bug() {
	quirk 0 WAITS_AT_RESUME
	says "$(line_of "the wait" "$moody"), perhaps waiting for the device"
	says "not all was checked"
	holds '.result == "incomplete" and .drivers[0].findings == []'
}

test_a_wait_that_only_a_failure_makes_endless_is_a_bug() {
	quirk 1 WAITS_IF_SHORT
	says "malloc9: deadlock"
	says "$(line_of "the hang" "$moody")"
}

test_a_broken_rule_behind_a_status_bit_is_marked_and_counts() {
	for _ in searched remembered; do
		quirk 1 SLEEPS_IF_FULL
		holds '[.drivers[0].findings[] | .kind, .doubtful] ==
		    ["bad-context", true]'
	done
	replays_repeat
}

test_a_users_own_device_is_not_doubted() {
	echo "id f00d:0bad" >mine
	quirk 1 TRUSTS_DIVISOR --device mine
	never doubt
}

test_ioctl_commands_are_found_from_the_handler() {
	dial=$here/drivers/dial.c
	checks 0 --dialect openbsd "$dial"
	says "all clean"
	[ "$(grep -c ^ioctl "$(jq -r '.drivers[0].device' r.json)")" -eq 3 ] ||
	    fail "not three commands"
	checks 1 --dialect openbsd -DBUG=TRUSTS_INDEX "$dial"
	says "$(line_of "the store" "$dial")"
	replays_repeat
	checks 1 --dialect openbsd -DBUG=LEAKS_ON_FAULT "$dial"
	says "$(line_of "a copy" "$dial")"
	checks 1 --dialect openbsd -DBUG=IGNORES_COMMAND "$dial"
	says "overflow: a 128-byte ioctl argument was written past its end"
	says "$(line_of "too far" "$dial")"
}

test_gdb_stops_at_the_panic_of_a_replay() {
	needs gdb
	quirk 1 TWO_BUGS
	line=$(jq -r '.drivers[0].findings[0].replay' r.json)
	sh -c "gdb -batch -ex run -ex bt --args $line" >out 2>&1
	grep -q '^#.* moody_release ' out || fail "no stack of the driver's"
}

test_a_driver_that_never_attaches_has_not_passed() {
	quirk 2 NEVER_CONTENT
	says "did not attach"
	says "$(line_of "gives up" "$moody"), after printing"
	says ": not today"
	holds '.result == "unjudged"'
}

test_only_a_failed_attach_is_blamed_if_there_is_no_detach() {
	quirk 0 NO_DETACH
	says "keeps what attach acquired"
	quirk 1 NO_DETACH_AND_LEAKS
	says "still allocated when attach had failed"
}

test_a_second_attach_tells_shared_state_from_a_leak() {
	quirk 0 SHARES_A_TABLE
	quirk 1 FORGETS_ITS_TABLE
	says "$(line_of "the table" "$moody")"
}

test_a_long_loop_is_sampled_and_that_is_said() {
	quirk 0 MANY_BUFFERS
	says "requests, in"
	says "--every fails all"
	never "all clean"
	quirk 0 MANY_BUFFERS --every --mode once
	holds '.drivers[0] | .runs > 300 and .runs == .requests'
}

test_suppressions_apply() {
	printf 'leak: moody_attach\nleak: nowhere\n' >known
	quirk 0 NO_DETACH_AND_LEAKS --suppressions known
	says "1 finding suppressed"
	says nowhere
}

run_tests
