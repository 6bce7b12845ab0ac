# Which runs a sweep makes, and how they are judged.
. "$(dirname "$0")/harness.sh"

failed_patterns() {
	[ "$(grep x log | LC_ALL=C sort | xargs)" = "$1" ] ||
	    fail "the runs were: $(xargs <log)"
}

test_once_fails_each_allocation_alone() {
	sweeps 0 --mode once -- "$SCENARIOS" clean
	failed_patterns "..x .x. x.."
}

test_from_fails_each_allocation_and_all_later_ones() {
	sweeps 0 --mode from -- "$SCENARIOS" clean
	failed_patterns "..x .xx xxx"
}

test_both_modes_are_the_default() {
	sweeps 0 -- "$SCENARIOS" clean
	failed_patterns "..x ..x .x. .xx x.. xxx"
	says "3 allocations, 6 runs: all clean"
}

test_the_environment_sets_the_mode_and_a_flag_overrides_it() {
	export MALLOC9_OPTIONS=sweep_mode=from
	sweeps 0 -- "$SCENARIOS" clean
	holds '.mode == "from" and .runs == 3'
	sweeps 0 --mode once -- "$SCENARIOS" clean
	holds '.mode == "once"'
}

test_each_run_is_checked_for_every_kind() {
	sweeps 1 --mode once -- "$SCENARIOS" every_sort_of_bug
	holds '[.findings[].kind] ==
	    ["overflow", "double-free", "panic", "wrong-type"]'
	replays_agree
}

test_findings_are_grouped_by_cause() {
	sweeps 1 -- "$SCENARIOS" leaks_in_a_loop
	holds '(.findings | length) == 1 and .findings[0].runs == 22'
	holds ".findings[0] | .point == 1 and
	    .allocated.line == $(line_after 'that leaks.' "$here/scenarios.c") and
	    .failed.line == $(line_after 'leaks it.' "$here/scenarios.c")"
	holds '[.sites[] | .points, .failing_runs] == [11, 22]'
	says "BAD      11 x  leaks "
}

test_the_report_does_not_depend_on_jobs_or_sharing() {
	for flags in "--jobs 1" "--jobs 7" "--no-share"; do
		sweeps 1 $flags -- "$SCENARIOS" every_sort_of_bug
		sed 's/0x[0-9a-f]*//g' out >now
		[ -f first ] || cp now first
		cmp -s first now || fail "$flags: $(diff first now)"
	done
}

test_unique_tries_the_first_and_last_of_each_call_stack() {
	sweeps 1 --unique -- "$SCENARIOS" leaks_in_a_loop
	holds '.requests == 11 and .points == 3 and .runs == 6'
	says "3 of 11 tried"
	replays_agree
}

test_efault_fails_copies_too() {
	sweeps 0 -- "$SCENARIOS" copies
	sweeps 1 --efault -- "$SCENARIOS" copies
	holds '.findings[0].kind == "leak" and .sites[0].type == "copyin"'
	replays_agree
}

test_an_exit_status_is_a_finding_only_with_status() {
	sweeps 0 -- "$SCENARIOS" exits_on_failure
	says "2 runs exited non-zero"
	sweeps 1 --status -- "$SCENARIOS" exits_on_failure
	says "the program exited with status 3"
}

test_a_scenario_says_it_is_wrong_with_m9_fail_or_assert() {
	sweeps 1 -- "$SCENARIOS" says_it_is_wrong 42
	says "malloc9: panic: wrong: 42"
	replays_agree
	sweeps 1 -- "$SCENARIOS" asserts
	holds '.findings[0].site.function == "asserts"'
	says "Assertion \`!fails()' failed"
}

test_a_finding_is_not_lost_to_a_later_abort_or_hang() {
	sweeps 1 --mode once --timeout 1s -- "$SCENARIOS" errs_and_dies
	holds '[.findings[].kind] | sort ==
	    ["deadlock", "panic", "wrong-type", "wrong-type"]'
}

test_a_run_that_skips_its_checks_is_remarked_on() {
	sweeps 2 -- "$SCENARIOS" leaves_unchecked
	says "2 runs may have leaked unseen"
	sweeps 0 -- "$SCENARIOS" clean
	never_says "unseen"
}

test_a_retry_that_lets_time_pass_is_no_hang() {
	sweeps 0 --mode from -- "$SCENARIOS" retries_patiently
	says "retried until the shortage ended"
}

test_a_reset_hides_no_new_leak_and_reports_no_old_one() {
	sweeps 1 -- "$SCENARIOS" resets_over_a_live_block
	holds '[.findings[] | .kind, .allocated.function] == ["leak", "leaks"]'
	replays_agree
}

test_a_replay_keeps_the_options_of_the_sweep() {
	export MALLOC9_OPTIONS="'fail_nth=1: keep=devbuf'"
	sweeps 0 -- "$SCENARIOS" already_leaks
	MALLOC9_OPTIONS="'guard = all: seed=2'"
	sweeps 1 --mode once -- "$SCENARIOS" every_sort_of_bug
	holds '.findings[0].site.function == "every_sort_of_bug"'
	unset MALLOC9_OPTIONS
	replays_agree
}

test_a_replay_stops_at_the_bug_under_gdb() {
	needs gdb
	sweeps 1 -- "$RING_BUGGY"
	for i in 0 1; do
		sh -c "gdb -nx -batch -iex 'set debuginfod enabled off' \
		    -ex run -ex backtrace \
		    --args $(jq -r ".findings[$i].replay" r.json)" >out 2>&1
		grep -q "^#.* ring_attach .*:$(jq ".findings[$i].site.line" r.json)$" \
		    out || fail "the bug's line is not in the backtrace"
	done
}

# These spellings are in users' bug reports and scripts.
test_the_replay_strings_of_version_1_are_accepted() {
	for pair in once:2/.x. from:2/.xx from:1-2/xx.; do
		exits 0 env MALLOC9_OPTIONS="replay=${pair%/*}" "$SCENARIOS" clean
		failed_patterns "${pair#*/}"
		rm log
	done
	exits 0 env MALLOC9_OPTIONS=replay=once:3@2,sweep_efault=1 \
	    "$SCENARIOS" -c leaks clean
	failed_patterns "..x"
}

run_tests
