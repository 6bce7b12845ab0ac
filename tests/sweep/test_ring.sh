# The example that the README sweeps.
. "$(dirname "$0")/harness.sh"

# names KIND SITE COMMENT: a finding points below that comment in the driver.
names() {
	line=$(line_after "BUG: $3" "$here/../../examples/ring/ring_buggy.c")
	holds "any(.findings[]; .kind == \"$1\" and .$2.line == $line)"
	says "ring_buggy.c:$line"
}

test_the_buggy_driver_passes_until_something_fails() {
	exits 0 "$RING_BUGGY"
	[ ! -s out ] || fail "a clean run printed something"
}

test_each_bug_is_named_with_its_line() {
	sweeps 1 -- "$RING_BUGGY"
	holds '.findings | length == 4'
	names fault site "nobody checked"
	names double-free site "one way here"
	names leak allocated "unwinding leaks"
	names bad-context site "after two failures"
}

test_the_fallback_is_wrong_only_in_from_mode() {
	sweeps 1 --mode once -- "$RING_BUGGY"
	holds '[.findings[].kind] == ["fault", "double-free", "leak"]'
	sweeps 1 -- "$RING_BUGGY"
	holds '.findings[3] | .kind == "bad-context" and .mode == "from"'
	says "only in from mode"
}

test_each_replay_line_gives_the_same_finding() {
	sweeps 1 -- "$RING_BUGGY"
	replays_agree
}

test_the_fixed_driver_sweeps_clean() {
	sweeps 0 -- "$RING_FIXED"
	says "8 allocations, 16 runs: all clean"
}

run_tests
