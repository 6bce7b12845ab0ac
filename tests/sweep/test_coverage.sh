# The counts of forked runs reach gcov.
. "$(dirname "$0")/harness.sh"

counts_are_kept() {
	compiler=$1
	shift
	builds covered "$compiler" --coverage "$here/covered.c"
	exits 0 ./covered
	exits 0 "$@" ./*.gcda
	[ "$(grep -c '#####' covered.c.gcov)" -eq 3 ] ||
	    fail "an error path ran unswept: $(cat covered.c.gcov)"
	sweeps 1 -- ./covered
	exits 0 "$@" ./*.gcda
	[ "$(grep -Ec '^ *2:.*/\* ' covered.c.gcov)" -eq 3 ] ||
	    fail "not two runs of each error path: $(cat covered.c.gcov)"
}

test_gcc_keeps_the_counts() {
	needs gcc gcov
	counts_are_kept gcc gcov
}

test_clang_keeps_the_counts() {
	needs clang llvm-cov
	counts_are_kept clang llvm-cov gcov
}

test_fresh_tests_keep_their_counts() {
	needs gcc gcov
	builds fresh gcc --coverage "$here/fresh_cmocka.c" -lcmocka
	exits 0 ./fresh dirty
	exits 0 gcov ./*.gcda
	grep -Eq '^ *3:.*attachments\+\+' fresh_cmocka.c.gcov ||
	    fail "not three runs: $(grep attachments fresh_cmocka.c.gcov)"
}

run_tests
