# The counts of forked runs reach gcov.  $LIBRARY and $FLAGS link malloc9.
. "$(dirname "$0")/harness.sh"

counts_are_kept() {
	compiler=$1
	shift
	exits 0 "$compiler" --coverage -g -c $FLAGS "$here/covered.c"
	exits 0 "$compiler" --coverage -o covered covered.o "$LIBRARY" \
	    -Wl,-rpath,"${LIBRARY%/*}" -pthread -ldl
	exits 0 ./covered
	exits 0 "$@" covered.o
	[ "$(grep -c '#####' covered.c.gcov)" -eq 3 ] ||
	    fail "an error path ran unswept: $(cat covered.c.gcov)"
	sweeps 1 -- ./covered
	exits 0 "$@" covered.o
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

run_tests
