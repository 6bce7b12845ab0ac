# The suppressions file.
. "$(dirname "$0")/harness.sh"

# with TEXT STATUS PROGRAM...: sweep with a file that holds this text.
with() {
	printf "$1" >'my list'
	status=$2
	shift 2
	sweeps "$status" --suppressions 'my list' -- "$VERDICTS" "$@"
}

test_a_line_suppresses_its_own_bug_and_no_other() {
	with 'leak: first\n' 1 two_bugs
	holds '.suppressed == 1 and
	    [.findings[].allocated.callers[0].function] == ["second"]'
	says "1 finding suppressed"
	replays_agree
	with 'overflow: first\n' 1 two_bugs
	holds '.suppressed == 0 and (.findings | length) == 2'
}

test_a_pattern_is_a_function_a_file_or_a_chain_of_them() {
	for text in 'any: sweep/verdicts.c' 'leak: *.c' 'leak: wrap* two_bugs'; do
		with "$text" 0 two_bugs
	done
	for text in 'leak: dicts.c' 'leak: two_bugs wrapper'; do
		with "$text" 1 two_bugs
	done
}

test_each_report_prints_a_line_that_suppresses_it() {
	sweeps 1 --print-suppressions -- "$VERDICTS" uses_a_library
	cp out report
	for sort in 'panic\|leak' spare; do
		with "$(sed -n "s/^    suppress *\(\($sort\):\)/\1/p" report)" 0 \
		    uses_a_library
		never_says "never used"
	done
}

test_a_suppressed_panic_excuses_its_runs() {
	with 'panic: library_add' 0 uses_a_library 1
	says "excused"
	holds '.result == "clean" and .excused_runs == 2'
}

test_a_spared_site_is_not_failed_and_keeps_its_number() {
	with 'spare: library_add' 1 uses_a_library
	holds '.spared == 1 and .points == 2 and [.findings[].point] == [3]'
	says "1 allocation spared"
	replays_agree
	MALLOC9_OPTIONS="suppressions='my list',fail_from=1" \
	    exits 0 "$VERDICTS" uses_a_library
}

test_unused_lines_are_named() {
	with '# none\nleak: first\nleak: second\nfault: third\n' 0 two_bugs
	says "my list:4: this line was never used: fault: third"
	holds '.unused_suppressions | length == 1'
}

test_a_plain_run_obeys_the_file_too() {
	printf 'leak: leaks_and_crashes\npanic: panics_at_once\n' >list
	export MALLOC9_OPTIONS=suppressions=list
	exits 0 "$VERDICTS" leaks_and_crashes
	says "1 finding suppressed"
	says "list:2: this line was never used"
	exits 2 "$VERDICTS" panics_at_once
	says "a suppressed panic has stopped the program"
}

test_a_file_from_another_editor_means_the_same() {
	with '\357\273\277LEAK :\tfirst # why\r\n\r\n  leak:second\r\n' 0 two_bugs
}

test_a_bad_file_is_refused_with_its_line() {
	while IFS='|' read -r text message; do
		with "\n$text" 2 two_bugs
		says "my list:2: bad suppression: $message"
	done <<-'EOF'
		first|expected KIND
		laek: first|it must begin with a kind
		leak:|it names no function
		leak: verdicts.c:40|it has a second colon
		l\0e\0|it has a NUL byte
		leak: a\rleak: b|its lines end in CR alone
	EOF
	exits 2 "$MALLOC9" sweep --suppressions absent -- "$VERDICTS" two_bugs
	says 'cannot read the suppressions in "absent"'
	exits 2 "$MALLOC9" sweep --suppressions . -- "$VERDICTS" two_bugs
	says "Is a directory"
}

run_tests
