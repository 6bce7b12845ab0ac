# Steps that the packaging tests share.  A test starts in an empty folder
# outside the checkout, with a copy of project/.
#
# ctest sets SOURCE, BUILD, CONFIG, VERSION, LIBDIR, DIALECTS, CMAKE, CTEST and
# CPACK, and the CC and CFLAGS that the build used.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -R "$SOURCE/tests/packaging/project" "$work"
cd "$work"
unset MALLOC9_OPTIONS DESTDIR MAKEFLAGS

fail() {
	echo "FAILED: $*" >&2
	exit 1
}

# Skip the test unless these programs are there.
need() {
	for program; do
		command -v "$program" >/dev/null && continue
		echo "skipped: no $program"
		exit 77
	done
}

# run STATUS COMMAND...: the output goes to $work/log.
run() {
	expected=$1
	shift
	status=0
	"$@" >"$work/log" 2>&1 || status=$?
	[ $status -eq "$expected" ] && return
	cat "$work/log"
	fail "exit status $status, not $expected, from: $*"
}

printed() {
	grep -Eq -- "$1" "$work/log" && return
	cat "$work/log"
	fail "nothing above matches: $1"
}

# Naming the component leaves the user's install_manifest.txt alone.
install_to() {
	run 0 "$CMAKE" --install "$BUILD" --config "$CONFIG" --prefix "$1" \
	    --component Unspecified
}

# Look for malloc9 in this prefix and nowhere else.
use_prefix() {
	malloc9=$1/bin/malloc9
	export PKG_CONFIG_LIBDIR="$1/$LIBDIR/pkgconfig" PKG_CONFIG_PATH=
}

leak_line=$(grep -n 'the leaked block' project/driver.c | cut -d: -f1)

# sweeps PROGRAM [SITE]: it is silent and clean, and its leak is found there.
sweeps() {
	run 0 "$1" leak
	[ ! -s "$work/log" ] || fail "$1 printed: $(cat "$work/log")"
	run 0 "$malloc9" sweep -- "$1"
	printed '2 allocations, .* all clean'
	run 1 "$malloc9" sweep -- "$1" leak
	printed '^malloc9: leak: '
	printed "allocated +pair_buffer ${2:-.*driver\.c:$leak_line\$}"
}

# compiles DIALECT COMPILER FLAG...: the one line that the README promises.
compiles() {
	name=malloc9-$1
	shift
	run 0 "$@" -o program project/driver.c project/test.c \
	    $(pkg-config --cflags --libs "$name")
}

# The command checks a driver, and finds a race in a program that it builds.
checks_and_races() {
	cp "$SOURCE/examples/pump/pump.c" .
	run 1 "$malloc9" check --cache "$work/cache" --dialect openbsd pump.c
	printed 'pump.c. attached to 1234:5ec0'
	printed 'check: 3 findings'
	run 0 "$malloc9" build --dialect openbsd -o racy --test project/racy.c
	run 1 "$malloc9" sweep --races -- ./racy
	printed '^malloc9: double-free: '
	printed 'replay=order:'
	run 0 "$malloc9" sweep --races -- ./racy locked
}

# builds FOLDER CMAKE-FLAG...: project/ builds, and its test and sweep pass.
builds() {
	folder=$1
	shift
	run 0 "$CMAKE" -S project -B "$folder" "$@"
	run 0 "$CMAKE" --build "$folder"
	run 0 "$CTEST" --test-dir "$folder" --verbose
	printed '0 tests failed out of 2$'
	printed '2 allocations, .* all clean'
}
