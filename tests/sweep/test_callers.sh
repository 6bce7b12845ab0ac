# The three ways in: m9_sweep(), m9_sweep_test() and the command on cmocka.
. "$(dirname "$0")/harness.sh"

test_a_clean_c_call_returns_0_and_prints_nothing() {
	exits 0 "$SCENARIOS" -c clean
	[ ! -s out ] || fail "it printed something"
	[ "$(grep -c x log)" -eq 6 ] || fail "not six runs"
}

test_the_c_call_returns_1_and_replays() {
	MALLOC9_OPTIONS=sweep_json=r.json exits 1 "$SCENARIOS" -c leaks
	says "was still allocated when the scenario ended"
	replays_agree
}

test_the_c_call_returns_2_if_it_cannot_sweep() {
	MALLOC9_OPTIONS=sweep_json=no/r.json exits 2 "$SCENARIOS" -c clean
	says 'cannot write "no/r.json"'
}

test_the_c_call_reports_a_scenario_that_already_fails() {
	exits 1 "$SCENARIOS" -c already_leaks
	says "the scenario already fails with no failure injected"
}

test_the_c_call_works_for_a_caller_that_ignores_sigchld() {
	exits 0 "$SCENARIOS" -C clean
	exits 1 "$SCENARIOS" -C leaks
}

test_each_c_call_has_its_own_results_and_replay() {
	MALLOC9_OPTIONS=sweep_json=r.json exits 1 "$SCENARIOS" -c clean leaks
	holds '.result == "clean"'
	mv r.2.json r.json
	says "replay=once:1@2"
	replays_agree
}

test_a_sweep_inside_a_sweep_is_part_of_it() {
	MALLOC9_OPTIONS=sweep_json=r.json exits 1 "$SCENARIOS" -c sweeps_inside
	holds '.runs == 2'
	replays_agree
	sweeps 1 -- "$SCENARIOS" -c clean leaks
	holds '.points == 4'
	replays_agree
}

test_a_sweep_test_fails_on_a_finding_and_the_next_one_runs() {
	MALLOC9_OPTIONS=sweep_json=r.json exits 2 "$GLUE_CMOCKA" sweeps
	says "[  FAILED  ] leaky (sweep)"
	says "[       OK ] careful (sweep)"
	holds '[.findings[] | .kind, .test] == ["leak", "leaky (sweep)"]'
	grep '^    replay .*@1 ' out >first
	mv first out
	replays_agree
}

test_an_assertion_in_a_sweep_test_is_a_finding() {
	exits 2 "$GLUE_CMOCKA" sweeps
	says "[  FAILED  ] insistent (sweep)"
	says "malloc9: panic: an assertion failed"
	says "glue_cmocka.c:$(grep -n assert_non_null "$here/glue_cmocka.c" | cut -d: -f1)"
	[ "$(grep -c 'RUN .* careful' out)" -eq 1 ] ||
	    fail "a run went on to the next test"
	exits 134 sh -c "$(sed -n 's/^    replay  *\(.*@2 \)/\1/p' out)"
	says "error: Failure!"
}

test_a_sweep_test_has_fixtures_and_may_skip() {
	MALLOC9_OPTIONS=sweep_json=r.json exits 0 "$GLUE_CMOCKA" clean
	holds '[.sites[].site.function] == ["attach", "careful"]'
	says "[  SKIPPED ] skips_on_failure (sweep)"
	says "[  SKIPPED ] skips_always (sweep)"
}

test_the_command_names_the_test_of_a_glue_program() {
	sweeps 1 -- "$GLUE_CMOCKA" units
	holds '[.findings[] | .kind, .test] == ["leak", "leaky"]'
	holds '.unjudged_runs == 2'
	says "in test    leaky"
	replays_agree
	sweeps 1 --status -- "$GLUE_CMOCKA" units
	holds '[.findings[].test] == ["insistent", "leaky"]'
}

test_the_command_takes_over_the_sweep_tests_of_a_program() {
	sweeps 1 -- "$GLUE_CMOCKA" sweeps
	holds '[.findings[].test] == ["leaky (sweep)", "insistent (sweep)"]'
	sweeps 0 -- "$GLUE_CMOCKA" clean
}

test_the_command_names_the_test_of_a_plain_cmocka_program() {
	sweeps 1 -- "$PLAIN_CMOCKA" buggy
	holds '[.findings[] | .kind, .test, .runs] ==
	    ["leak", "leaky", 2, "fault", "unchecked", 2]'
	replays_agree
}

test_a_leak_that_a_later_panic_excuses_is_remarked_on() {
	sweeps 0 -- "$PLAIN_CMOCKA" excusing
	says "2 runs may have leaked unseen"
}

test_the_output_format_of_the_environment_plays_no_part() {
	CMOCKA_MESSAGE_OUTPUT=xml sweeps 0 -- "$PLAIN_CMOCKA" asserting
}

test_what_follows_a_failed_assertion_is_no_finding() {
	sweeps 0 -- "$PLAIN_CMOCKA" asserting
	holds '.unjudged_runs == 8'
	sweeps 1 --status -- "$PLAIN_CMOCKA" asserting
	holds '[.findings[].message] | unique == ["the test failed an assertion"]'
}

run_tests
