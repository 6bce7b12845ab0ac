# A checker's report on an error path is a finding.
. "$(dirname "$0")/harness.sh"

test_ubsan_is_heard_with_its_line() {
	needs gcc
	builds subject gcc -fsanitize=undefined "$here/verdicts.c"
	sweeps 1 -- ./subject overflows_an_integer
	holds "[.findings[] | .kind, .site.line] ==
	    [\"sanitizer\", $(line_after 'The overflow.' "$here/verdicts.c")]"
	replays_agree
	UBSAN_OPTIONS=halt_on_error=1 sweeps 1 -- ./subject overflows_an_integer
	holds '[.findings[].kind] == ["sanitizer"]'
	sweeps 0 -- ./subject overflows_an_integer 1
}

test_a_runtime_that_does_not_call_us_is_known_by_its_output() {
	needs clang
	builds subject clang -fsanitize=undefined "$here/verdicts.c"
	sweeps 1 -- ./subject overflows_an_integer
	holds '[.findings[].kind] == ["sanitizer"]'
	says "verdicts.c:$(line_after 'The overflow.' "$here/verdicts.c")"
	sweeps 0 -- ./subject overflows_an_integer 1
}

test_asan_is_heard_outside_the_heap_too() {
	needs gcc
	builds subject gcc -fsanitize=address "$here/verdicts.c"
	sweeps 1 -- ./subject overruns_the_stack
	holds '[.findings[] | .kind, .message, .site.function] ==
	    ["sanitizer", "ASan: stack-buffer-overflow", "overruns_the_stack"]'
	sweeps 0 -- ./subject overruns_the_stack 1
}

test_memcheck_is_heard() {
	needs valgrind
	sweeps 1 --mode once -- valgrind -q "$VERDICTS" reads_past_a_block
	holds '[.findings[].kind] == ["sanitizer"]'
	says "replay=once:1 valgrind -q "
	sweeps 0 --mode once -- valgrind -q "$VERDICTS" reads_past_a_block 1
}

run_tests
