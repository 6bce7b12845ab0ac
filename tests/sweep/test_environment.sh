# MALLOC9_OPTIONS, as a program meets it at its start.
. "$(dirname "$0")/harness.sh"

test_options_apply_from_the_first_request() {
	MALLOC9_OPTIONS="FAIL_NTH = 1 : seed=2" exits 0 "$SCENARIOS" clean
	grep -qx 'x\.\.' log || fail "the requests were: $(cat log)"
}

test_an_empty_value_means_the_defaults() {
	MALLOC9_OPTIONS= exits 0 "$SCENARIOS" clean
	grep -qx '\.\.\.' log || fail "the requests were: $(cat log)"
}

test_the_environment_overrides_the_defaults_of_the_program() {
	exits 0 "$SCENARIOS" has_defaults fail_from=2,fail_times=1
	MALLOC9_OPTIONS=fail_times=2 exits 0 "$SCENARIOS" has_defaults \
	    fail_from=2,fail_times=1
	[ "$(grep x log | xargs)" = ".x. .x. .xx .xx" ] ||
	    fail "the requests were: $(cat log)"
}

test_a_bad_option_stops_the_program_before_main() {
	MALLOC9_OPTIONS=chekcs=none exits 2 "$SCENARIOS" clean
	says 'MALLOC9_OPTIONS: unknown option "chekcs"; did you mean "checks"?'
	MALLOC9_OPTIONS=checks=nnoe exits 2 "$SCENARIOS" clean
	says 'did you mean "none"?'
	[ ! -f log ] || fail "main ran"
}

test_a_filter_that_matches_nothing_is_remarked_on() {
	MALLOC9_OPTIONS=fail_function=mian exits 0 "$SCENARIOS" clean
	says 'no request that may fail came from "mian"'
	MALLOC9_OPTIONS=fail_file=./scenarios.c exits 0 "$SCENARIOS" clean
	never_says "no request"
	grep -qx xxx log || fail "the requests were: $(cat log)"
}

test_a_rule_that_never_acts_is_remarked_on() {
	MALLOC9_OPTIONS=fail_nth=99 exits 0 "$SCENARIOS" clean
	says "the rule fail_nth=99 never acted: only 3 requests matched it"
	MALLOC9_OPTIONS=fail_nth=99 sweeps 0 -- "$SCENARIOS" clean
	says "fail_nth=99 never acted"
	MALLOC9_OPTIONS=efault_nth=1,fail_size=1M,guard=1M exits 0 "$SCENARIOS" clean
	says "efault_nth=1 never acted"
	says "fail_size=1048576-1048576 never acted"
	says "the guard option never acted"
	exits 0 "$VERDICTS" fails_the_nth 2
	says "verdicts.c:$(line_after 'The rule.' "$here/verdicts.c"): the rule"
}

test_a_rule_that_acts_is_not_remarked_on() {
	MALLOC9_OPTIONS=fail_nth=3,guard=16 exits 0 "$SCENARIOS" clean
	[ ! -s out ] || fail "it printed something"
	exits 0 "$VERDICTS" fails_the_nth 1
	[ ! -s out ] || fail "it printed something"
}

test_help_and_the_command_list_the_same() {
	MALLOC9_OPTIONS=help=1 exits 0 "$SCENARIOS" clean
	[ ! -f log ] || fail "main ran"
	says kmem_size
	"$MALLOC9" options | cmp -s - out || fail "the lists differ"
}

test_the_manual_lists_exactly_the_options() {
	"$MALLOC9" options | awk 'NR > 1 { print $1 }' | sort >real
	sed -n 's/^| `\([a-z_]*\)` |.*/\1/p' "$here/../../docs/options.md" |
	    sort >documented
	[ -s real ] || fail "no options"
	diff real documented || fail "docs/options.md differs"
}

run_tests
