# The start of each test here.  It leaves the test in a folder of its own with
# the test programs' source, and a tree: that of ../netbsd, with sys/ from here
# laid over it.  Every path has a space in it.
. "$SOURCE/tests/packaging/steps.sh"
need ninja

malloc9=$BUILD/malloc9
fixture=tests/tree/netbsd/src
tree="$work/my kernel/$fixture/sys"
export MALLOC9_CACHE="$work/my cache"

# The fixture borrows the bundled headers, by a path that leads out of it.
mkdir -p "my kernel/${fixture%/*}" "my kernel/include" "my test"
cp -R "$SOURCE/$fixture" "my kernel/$fixture"
cp -R "$SOURCE/include/kernel" "my kernel/include"
cp -R "$SOURCE/tests/tree/building/sys/." "$tree"
cp "$SOURCE"/tests/tree/building/test_*.c "my test"
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
cd "my test"

# Say what the next lines check.
check() {
	echo "--- $*"
}

not_printed() {
	! grep -E -- "$1" "$work/log" || fail "that matches: $1"
}

# build STATUS ARG...
build() {
	wanted=$1
	shift
	run "$wanted" "$malloc9" build --tree "$tree" "$@"
}

# build_lamp PROGRAM
build_lamp() {
	"$malloc9" build --tree "$tree" -o "$1" --test test_lamp.c dev/lamp.c
}

# The files that the last build says it took, on one line.
taken() {
	echo $(grep -E '^    (KERNEL_SOURCES|    )' "$work/log" |
	    sed 's/KERNEL_SOURCES//')
}

# All that the lamp's test and its sweep reach.
reached="kern/param.c kern/subr_grumble.c kern/subr_roster.c"
reached="$reached lib/libkern/scramble.c"

# place FILE COMMENT: the tree's line that has this comment, as a report ends.
place() {
	echo "$1:$(grep -nF "/* $2 */" "$tree/$1" | cut -d: -f1)\$"
}
