# What is called clean, and what is said of the rest.
. "$(dirname "$0")/harness.sh"

test_an_unjudged_run_is_not_ok() {
	sweeps 0 --junit r.xml -- "$GLUE_CMOCKA" partly
	says "unjudged  1 x  insistent "
	says "m9_injected()"
	says "no findings, 2 runs unjudged"
	never_says "all clean"
	holds '.result == "incomplete" and [.sites[].unjudged_runs] == [0, 2]'
	xpath 'concat(//testcase[skipped]/@classname, //testsuite/@skipped)' insistent1
}

test_a_sweep_that_judged_no_run_fails() {
	sweeps 2 -- "$GLUE_CMOCKA" unjudged
	says "no run could be judged"
	holds '.result == "unjudged"'
}

test_a_sweep_test_with_nothing_to_fail_is_skipped() {
	exits 0 "$GLUE_CMOCKA" idle
	says "[  SKIPPED ] cannot_fail (sweep)"
	sweeps 0 --junit r.xml -- "$SCENARIOS" never_fails
	xpath 'count(//testcase[skipped]) = count(//testcase)' true
}

test_a_request_that_an_option_fails_is_not_called_absent() {
	MALLOC9_OPTIONS=fail_from=1 sweeps 0 -- "$SCENARIOS" clean
	says "a rule or an option already fails every allocation"
}

test_an_unmet_mock_fails_a_sweep_test() {
	exits 1 "$GLUE_CMOCKA" mocks
	says "[  FAILED  ] forgets_to_stop (sweep)"
	says "[       OK ] always_stops (sweep)"
	says "an unmet mock"
	exits 134 sh -c "$(sed -n 's/^    replay  *//p' out)"
	sweeps 1 -- "$GLUE_CMOCKA" mocks
	holds '[.findings[].test] == ["forgets_to_stop (sweep)"]'
}

test_stop_ends_a_run_as_a_return_does() {
	exits 1 "$GLUE_CMOCKA" stops
	says "[       OK ] stops_tidily (sweep)"
	says "[  FAILED  ] stops_and_leaks (sweep)"
	says "malloc9: leak: "
}

test_an_assertion_in_a_task_is_judged_as_any_other() {
	sweeps 2 -- "$GLUE_CMOCKA" task
	holds '.findings == [] and .unjudged_runs == 2'
}

test_a_held_request_that_is_failed_is_no_deadlock() {
	sweeps 0 -- "$VERDICTS" holds_a_request
	says "2 allocations, 4 runs: all clean"
	sweeps 1 -- "$VERDICTS" waits_for_nobody
	holds '.findings[0].kind == "deadlock"'
}

test_a_sweep_that_meets_a_limit_is_not_clean() {
	sweeps 0 --mode once -- "$VERDICTS" has_an_endless_task
	says "that is the limit"
	says "no findings, but a limit was met"
	holds '.result == "incomplete" and (.remarks | length) == 1'
}

test_a_run_that_times_out_shows_each_thread() {
	sweeps 1 --mode once --timeout 1s -- "$VERDICTS" hangs_with_a_sleeper
	says "running    spin "
	says "from     hangs_with_a_sleeper "
	says "thread     sleep_for_good "
}

# interrupted SIGNAL COMMAND...: a shell has its background jobs ignore SIGINT.
interrupted() {
	signal=$1
	shift
	echo old >r.json
	env --default-signal=INT "$@" >out 2>&1 &
	eventually test -e hanging
	[ "$(cat r.json)" = old ] || fail "the old report is gone"
	kill -"$signal" $!
	wait $!
	[ "$(kill -l $?)" = "$signal" ] || fail "it did not end by $signal"
	says "malloc9: leak: "
	says "interrupted after 2 of 3 runs"
	holds '.result == "partial" and .unmade_runs == 1 and .findings != []'
	xpath 'concat(count(//*[@name="malloc9-partial"]), //@skipped)' 11
	rm hanging
}

test_an_interrupt_leaves_a_partial_report() {
	for signal in INT TERM; do
		interrupted $signal "$MALLOC9" sweep --mode once -j 1 --timeout 1h \
		    --json r.json --junit r.xml -- "$VERDICTS" leaks_then_hangs
	done
}

test_a_replay_keeps_its_wrapper() {
	sweeps 1 -- env 'WRAPPED=a b' "$VERDICTS" two_bugs
	says "replay=once:2 env 'WRAPPED=a b' "
	replays_agree
}

run_tests
