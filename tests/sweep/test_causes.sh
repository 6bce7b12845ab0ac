# One finding for each bug, and none that hides another.
. "$(dirname "$0")/harness.sh"

two_bugs_are_two_findings() {
	sweeps 1 -- "$1" two_bugs
	holds '[.findings[] | .allocated, .failed | .function, .callers[0].function]
	    == ["wrapper", "first", "wrapper", "first",
	        "wrapper", "second", "wrapper", "second"]'
	[ "$(grep -c '^      from     second ' out)" -eq 2 ] || fail "no callers"
	replays_agree
	sweeps 0 -- "$1" two_bugs 1
}

test_two_bugs_behind_one_wrapper_are_two_findings() {
	two_bugs_are_two_findings "$VERDICTS"
}

test_they_are_two_when_the_wrapper_is_inlined() {
	builds optimised cc -O2 "$here/verdicts.c"
	two_bugs_are_two_findings ./optimised
}

test_one_bug_is_one_finding_however_it_is_reached() {
	sweeps 1 -- "$VERDICTS" one_bug_by_two_ways
	holds '[.findings[].runs] == [102]'
	says "also from  one_bug_by_two_ways "
	sweeps 1 -- "$VERDICTS" one_bug_at_each_depth
	holds '[.findings[].runs] == [12]'
}

test_unique_finds_the_leak_when_a_loop_unwinds() {
	sweeps 1 --unique -- "$VERDICTS" unwinds_a_loop
	says "2 of 400 tried"
	replays_agree
	sweeps 0 --unique -- "$VERDICTS" unwinds_a_loop 1
	says "2 of 400 tried, 4 runs: no findings"
}

test_a_leak_in_the_first_run_hides_nothing() {
	sweeps 1 -- "$VERDICTS" leaks_and_crashes
	holds '[.findings[] | .kind, .point] == ["leak", 0, "fault", 1]'
	replays_agree
	sweeps 1 -- "$VERDICTS" leaks_and_crashes 1
	holds '[.findings[].kind] == ["leak"] and .runs == 2 and .failing_runs == 0'
}

test_it_hides_no_other_leak_through_the_same_wrapper() {
	sweeps 1 -- "$VERDICTS" leaks_through_one_wrapper
	holds '[.findings[].allocated.callers[0].function] ==
	    ["leaks_through_one_wrapper", "second"]'
}

test_a_first_run_that_dies_is_not_swept() {
	sweeps 1 -- "$VERDICTS" panics_at_once
	says "did not reach its end, so it was not swept"
	holds '.runs == 0'
}

run_tests
