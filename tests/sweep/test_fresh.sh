# m9_fresh_test(), the fresh option, and start-up code that runs once.
. "$(dirname "$0")/harness.sh"

test_a_fresh_test_sees_no_other_tests_variables() {
	exits 0 "$FRESH_CMOCKA" dirty
	says "[  PASSED  ] 3 test(s)."
	[ "$(grep -c 'RUN ' out)" -eq 3 ] || fail "a copy announced its test"
}

test_the_option_does_that_for_an_existing_program() {
	exits 2 "$FRESH_CMOCKA" old
	MALLOC9_OPTIONS=fresh=1 exits 0 "$FRESH_CMOCKA" old
	sweeps 0 --fresh -- "$FRESH_CMOCKA" old
	says "6 allocations, 12 runs: all clean"
}

test_the_option_says_when_it_cannot_work() {
	MALLOC9_OPTIONS=fresh=1 exits 0 "$PLAIN_CMOCKA" buggy
	says "the fresh option did nothing"
	exits 3 "$FRESH_CMOCKA" late
	says "starts with the variables that earlier tests left"
}

test_each_way_to_end_is_that_tests_verdict() {
	exits 5 "$FRESH_CMOCKA" endings
	says '"left" != "right"'
	says "fresh_cmocka.c:$(line_after 'The assertion.' "$here/fresh_cmocka.c"): "
	says "[  SKIPPED ] skips"
	says "allocated  leaks "
	says "was expected to be called"
	says "was ended by signal 9"
	says "exited with status 0"
	says "[       OK ] attach_once"
}

test_the_verdicts_reach_cmockas_xml() {
	CMOCKA_MESSAGE_OUTPUT=xml CMOCKA_XML_FILE=r.xml \
	    exits 5 "$FRESH_CMOCKA" endings
	xpath 'concat(count(//testsuite), //@tests, //@failures, //@skipped)' 1751
	xpath 'contains(//testcase[@name="asserts"], "right")' true
}

test_a_group_sets_up_once_for_all_its_copies() {
	exits 0 "$FRESH_CMOCKA" grouped
	sweeps 0 -- "$FRESH_CMOCKA" grouped
	sweeps 1 -- "$FRESH_CMOCKA" grouped careless
	holds '[.findings[].allocated.function] == ["leaks"]'
	replays_agree
}

test_the_command_sweeps_fresh_tests() {
	for flags in "" --no-share; do
		sweeps 1 $flags -- "$FRESH_CMOCKA" buggy
		holds '.runs == 12 and .unjudged_runs == 0 and
		    [.findings[] | .test, .point] == ["attach_carelessly", 4]'
		replays_agree
	done
}

test_sweep_tests_beside_them_are_fresh_and_keep_their_numbers() {
	MALLOC9_OPTIONS=sweep_json=r.json exits 1 "$FRESH_CMOCKA" swept
	says "replay=once:2@2"
	mv r.2.json r.json
	replays_agree
}

test_what_a_copy_used_counts_as_used() {
	MALLOC9_OPTIONS=fail_type=late exits 0 "$FRESH_CMOCKA" pooled
	never_says "malloc9: "
}

test_a_trace_has_every_fresh_test() {
	MALLOC9_OPTIONS=trace=t.json exits 0 "$FRESH_CMOCKA" buggy
	holds '[.[] | select(.args.bytes == 32)] | length == 3' t.json
}

test_gdb_stops_in_every_fresh_test() {
	needs gdb
	gdb -nx -batch -iex 'set debuginfod enabled off' -ex 'break attach_once' \
	    -ex run -ex 'print attachments' -ex continue -ex 'print attachments' \
	    -ex continue -ex backtrace -ex continue \
	    --args "$FRESH_CMOCKA" buggy >out 2>&1
	says '$2 = 0'
	says " in attach_again "
	says "[  PASSED  ] 3 test(s)."
	[ "$(grep -c 'RUN ' out)" -eq 3 ] || fail "a test was announced twice"
}

test_sysinits_run_once_before_a_test() {
	exits 0 "$BOOTING" one
	never_says "booted twice"
	sweeps 0 -- "$BOOTING" one
}

test_a_sysinit_that_cannot_run_again_points_to_fresh_tests() {
	exits 1 "$BOOTING" two
	says "use m9_fresh_test(), or fresh=1"
	MALLOC9_OPTIONS=fresh=1 exits 0 "$BOOTING" two
}

test_a_fresh_test_has_the_daemons_of_the_boot() {
	exits 0 "$BOOTING" fresh
	says "[  PASSED  ] 3 test(s)."
	sweeps 0 -- "$BOOTING" fresh
	says "all clean"
}

run_tests
