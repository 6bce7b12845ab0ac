# What the command says when it cannot sweep, or has nothing to.
. "$(dirname "$0")/harness.sh"

test_a_missing_program_is_named() {
	exits 2 "$MALLOC9" sweep -- ./absent
	says 'cannot run "./absent": No such file'
	never_says "not linked"
	cp "$SCENARIOS" in_this_folder
	exits 2 "$MALLOC9" sweep -- in_this_folder
	says "needs ./ in front"
}

test_a_file_that_is_no_program_is_named() {
	touch data
	exits 2 "$MALLOC9" sweep -- ./data
	says 'cannot run "./data": Permission denied'
}

test_a_program_without_malloc9_is_refused() {
	exits 2 "$MALLOC9" sweep -- true
	says '"true" is not linked with malloc9'
	exits 2 "$MALLOC9" sweep --timeout 1ms -- sleep 1000
	says '"sleep" is not linked with malloc9'
}

test_a_script_may_start_the_programs() {
	exits 1 "$MALLOC9" sweep -- sh -c '"$0" leaks; "$0" clean' "$SCENARIOS"
	says "1 finding in 2 runs"
	says "all clean"
}

test_a_program_that_already_fails_is_told() {
	sweeps 1 -- "$SCENARIOS" already_leaks
	says "malloc9: leak:"
	says "the program already fails with no failure injected"
	holds '.result == "already-fails" and .runs == 2'
	replays_agree
	sweeps 1 -- "$SCENARIOS" already_exits
	says "the program exited with status 3"
}

test_nothing_to_fail_is_said_and_is_no_failure() {
	sweeps 0 -- "$SCENARIOS" never_fails
	says "nothing to fail"
	holds '.result == "nothing-to-fail"'
}

test_a_program_that_does_not_repeat_itself_is_told() {
	sweeps 2 -- "$SCENARIOS" does_not_repeat
	says "2 runs ended before the allocation to be failed"
}

test_too_many_points_are_refused() {
	exits 2 "$MALLOC9" sweep --timeout 100s -- "$SCENARIOS" has_too_many_points
	says "more than 500000 allocations may fail; try --unique"
}

test_a_misspelt_type_stops_the_sweep() {
	MALLOC9_OPTIONS=guard=devbug exits 2 "$MALLOC9" sweep -- "$SCENARIOS" clean
	says 'did you mean "devbuf"'
}

test_bad_use_exits_2_and_names_the_cause() {
	while IFS='|' read -r words message; do
		exits 2 "$MALLOC9" $words
		says "$message"
	done <<-EOF
		|malloc9 sweep [FLAG...] -- PROGRAM
		sweeep|did you mean "sweep"
		sweep|no program to sweep
		sweep --mode|--mode needs a value
		sweep --json= true|--json needs a value
		sweep --mode onec true|did you mean "once"
		sweep --jobs 0 true|from 1 to 256
		sweep --timeout soon true|expected a time
		sweep --fast true|unknown flag "--fast"
		sweep --json --unique true|"--unique" looks like a flag
		sweep --json -- true|"--" looks like a flag
		sweep --json r --junit ./r true|both the JSON report and the JUnit
		sweep --trace r --junit r true|both the JUnit report and the trace
		sweep --json r --json s true|--json was given twice
		sweep -xj2 true|unknown flag "-x"
	EOF
	MALLOC9_OPTIONS=sed=1 exits 2 "$MALLOC9" sweep -- true
	says 'did you mean "seed"'
}

test_a_bad_path_for_results_wastes_no_sweep() {
	for flag in --json --junit --trace; do
		exits 2 "$MALLOC9" sweep $flag no/file -- "$SCENARIOS" clean
		says '"no/file": No such file'
		[ ! -f log ] || fail "the program ran"
	done
}

test_no_report_is_written_over_another_file() {
	cp "$SCENARIOS" program
	exits 2 "$MALLOC9" sweep --json program -- ./program clean
	says "both the JSON report and the program"
	cmp program "$SCENARIOS" || fail "the program was changed"
	MALLOC9_OPTIONS=sweep_json=r,sweep_junit=r exits 2 ./program -c clean
	says "both the JSON report and the JUnit report"
}

test_a_full_disk_is_reported() {
	exits 2 "$MALLOC9" sweep --json /dev/full -- "$SCENARIOS" clean
	says "No space left on device"
}

test_a_replay_that_misses_its_point_says_so() {
	MALLOC9_OPTIONS=replay=once:4 exits 2 "$SCENARIOS" clean
	says "point 4 was never reached; the program made 3 requests"
	MALLOC9_OPTIONS=replay=once:1@2 exits 2 "$SCENARIOS" -c clean
	says "sweep 2 was never reached"
	MALLOC9_OPTIONS=replay=once:1 exits 2 "$MALLOC9" sweep -- "$SCENARIOS" clean
	says "asks for a replay"
}

test_help_and_version_exit_0() {
	exits 0 "$MALLOC9" --help
	says "--mode MODE"
	exits 0 "$MALLOC9" sweep --help
	says "--junit FILE"
	exits 0 "$MALLOC9" --version
	grep -Eq '^malloc9 [0-9]+\.[0-9]+\.[0-9]+$' out || fail "no version"
}

run_tests
