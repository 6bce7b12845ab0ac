# JSON, JUnit XML, the trace and the progress bar.
. "$(dirname "$0")/harness.sh"

hostile='a "b" '\''c'\'' <d>&amp; ]]> \e $(touch owned) `touch owned`,x=1;é'

# A later release may add members, but must keep each of these and its type.
test_the_json_of_version_1_is_still_written() {
	sweeps 1 -- "$RING_BUGGY"
	jq -e --slurpfile old "$here/version-1.json" '
	    def shape: [paths as $p | [$p, (getpath($p) | type)]];
	    def facts: [.format, .version, .result, .dialect, .mode, .points,
	        .runs, .failing_runs, (.findings[] | .kind, .point, .mode, .runs)];
	    ($old[0] | shape) - shape == [] and ($old[0] | facts) == facts
	' r.json >/dev/null || fail "it differs from version-1.json: $(cat r.json)"
}

test_junit_has_a_failed_case_for_each_cause() {
	sweeps 1 --junit r.xml -- "$PLAIN_CMOCKA" buggy
	xpath 'string(//property[@name="malloc9-sweep-version"]/@value)' 1
	xpath 'count(//testcase) = //testsuite/@tests' true
	xpath 'concat(count(//failure), //testsuite/@failures)' 22
	xpath 'string(//testcase[@classname="leaky"]/failure/@type)' leak
	xpath 'count(//testcase[@classname="careful"][not(failure)])' 1
	xpath 'contains(//failure, "replay=once:3")' true
}

test_junit_of_a_program_that_already_fails_has_a_failure() {
	sweeps 1 --junit r.xml -- "$SCENARIOS" already_leaks
	xpath 'count(//testcase[starts-with(@name, "no failure")]/failure)' 1
}

test_hostile_names_and_paths_stay_text() {
	mkdir "$hostile"
	cp "$SCENARIOS" "$hostile/$hostile"
	exits 1 "$MALLOC9" sweep --json "$hostile/r.json" \
	    --junit "$hostile/r.xml" -- "./$hostile/$hostile" \
	    says_it_is_wrong "$hostile"
	mv "$hostile/r.json" "$hostile/r.xml" .
	export hostile
	holds '.command[2] == env.hostile and
	    .findings[0].message == "wrong: " + env.hostile'
	xpath 'string(//failure/@message)' "wrong: $hostile"
	replays_agree
	[ ! -e owned ] || fail "the replay line ran a name as a command"
}

test_control_bytes_and_bad_utf8_leave_the_files_valid() {
	sweeps 1 --junit r.xml -- "$SCENARIOS" says_it_is_wrong \
	    "$(printf 'a\001b\377c\nd\357\277\277e')"
	iconv -f UTF-8 -t UTF-8 r.json >/dev/null || fail "the JSON is not UTF-8"
	holds '.findings[0].message | startswith("wrong: a\u0001b\ufffdc\nd")'
	xpath 'count(//failure)' 1
}

trace_is_complete() {
	holds '.[0].args.version == 1 and
	    all(.[1:][]; .pid and .tid and .name and .ts >= 0)' t.json
	holds '[.[1:][].ts] | . == sort' t.json
	holds '[.[] | select(.ph == "C") | .name, .args.bytes] ==
	    ["devbuf", 1024, "temp", 128, "temp", 0, "devbuf", 0]' t.json
	holds '[.[] | select(.ph == "i") | .name, .args.type, .args.size] ==
	    ["failed", "devbuf", 16]' t.json
	holds '[.[] | select(.name == "sleep")] | [.[].ph] == ["B", "E"] and
	    .[0].tid == .[1].tid and (.[0].args.site | test("scenarios.c:"))' t.json
}

test_the_trace_plots_memory_and_marks_failures_and_sleeps() {
	MALLOC9_OPTIONS=trace=t.json exits 0 "$SCENARIOS" sleeps_and_fails
	trace_is_complete
}

test_the_trace_of_a_sweep_is_of_its_first_run() {
	sweeps 0 --trace t.json -- "$SCENARIOS" sleeps_and_fails
	trace_is_complete
}

test_the_trace_of_a_replay_is_whole_after_a_panic() {
	MALLOC9_OPTIONS=trace=t.json,replay=once:2 exits 134 "$RING_BUGGY"
	holds '[.[] | select(.ph == "i").name] == ["failed", "double-free"]' t.json
}

test_the_mark_of_a_leak_has_the_site_of_its_allocation() {
	MALLOC9_OPTIONS=trace=t.json,replay=once:3 exits 1 "$PLAIN_CMOCKA" buggy
	holds '[.[] | select(.name == "leak").args.site] |
	    length > 0 and all(test("plain_cmocka.c:[0-9]+$"))' t.json
}

test_a_progress_bar_shows_only_on_a_terminal() {
	exits 0 script -qec "'$MALLOC9' sweep -- '$SCENARIOS' clean" /dev/null
	grep -Eq 'malloc9: \[[#.]{32}\] [0-6]/6 runs' out || fail "no bar"
	says "$(printf '\r\033[K')"
	sweeps 0 -- "$SCENARIOS" clean
	never_says "$(printf '\r')"
}

run_tests
