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

test_a_wait_for_the_device_is_a_gap_and_no_bug() {
	quirk 0 WAITS_AT_RESUME
	says "$(line_of "the wait" "$moody"), waiting for the device"
	says "not all was checked"
	holds '.result == "incomplete" and .drivers[0].findings == []'
}

test_a_driver_that_never_attaches_has_not_passed() {
	quirk 2 NEVER_CONTENT
	says "did not attach"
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
	says "of 303 requests"
	never "all clean"
	quirk 0 MANY_BUFFERS --every --mode once
	holds '.drivers[0].runs == 303'
}

test_suppressions_apply() {
	printf 'leak: moody_attach\nleak: nowhere\n' >known
	quirk 0 NO_DETACH_AND_LEAKS --suppressions known
	says "1 finding suppressed"
	says nowhere
}

run_tests
