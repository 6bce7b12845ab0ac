# Sourced by each test_*.sh.  All of sweep/harness.sh applies.
. "$TESTS/sweep/harness.sh"

# races STATUS PROGRAM SCENARIO [bug]: sweep one, with the flags in $flags.
races() {
	status=$1
	program=$PROGRAMS/$2
	shift 2
	sweeps "$status" --races ${flags-} -- "$program" "$@"
}

# line_of TEXT FILE: "name.c:N", of the first line that has this text.
line_of() {
	echo "$2:$(grep -nF -m1 -- "$1" "$here/$2" | cut -d: -f1)"
}
