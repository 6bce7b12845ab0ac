# Sourced by each test_*.sh, which ends by calling run_tests.  Each function
# named test_* then runs in a subshell and an empty folder of its own.
# CMakeLists.txt puts the paths of the command and the programs in the
# environment.
set -u
unset MALLOC9_OPTIONS

here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
	printf 'FAILED: %s\n' "$*"
	[ ! -f out ] || sed 's/^/  | /' out
	exit 1
}

# needs TOOL...: skip the test unless all are installed.
needs() {
	for tool; do
		command -v "$tool" >/dev/null || exit 77
	done
}

# exits STATUS COMMAND...: run it, with all that it prints in the file "out".
exits() {
	wanted=$1
	shift
	"$@" >out 2>&1
	got=$?
	[ "$got" -eq "$wanted" ] || fail "$*: exited $got, not $wanted"
}

# sweeps STATUS ARG...: the same for the command, with the results in r.json.
sweeps() {
	wanted=$1
	shift
	exits "$wanted" "$MALLOC9" sweep --json r.json "$@"
}

says() {
	grep -qF -- "$1" out || fail "no \"$1\""
}

never_says() {
	! grep -qF -- "$1" out || fail "\"$1\" is there"
}

# holds FILTER [FILE]: jq finds it true, by default of r.json.
holds() {
	jq -e "$1" "${2:-r.json}" >/dev/null ||
	    fail "not true: $1 of $(cat "${2:-r.json}")"
}

# builds PROGRAM COMPILER ARG...: for OpenBSD, with the library as it was built.
builds() {
	program=$1
	shift
	exits 0 "$@" -g -o "$program" -D_KERNEL -DM9_OPENBSD -I"$INCLUDE" \
	    -I"$INCLUDE/kernel/openbsd" -I"$INCLUDE/kernel/common" \
	    -I"$here/.." -I"$here/../openbsd" -fno-optimize-sibling-calls \
	    "$LIBRARY" -Wl,-rpath,"${LIBRARY%/*}" -pthread -ldl
}

# eventually COMMAND...: it succeeds within a time that no load explains.
eventually() {
	for _ in $(seq 600); do
		! "$@" || return 0
		sleep 0.05
	done
	fail "never: $*"
}

xpath() {
	got=$(xmllint --xpath "$1" r.xml) || fail "bad XML: $(cat r.xml)"
	[ "$got" = "$2" ] || fail "$1 is \"$got\", not \"$2\""
}

# line_after TEXT FILE: the number of the line below the one with this text.
line_after() {
	echo $(($(grep -nF -- "$1" "$2" | cut -d: -f1) + 1))
}

# Each replay line in "out", pasted into sh, gives the finding above it.
replays_agree() {
	cp out report
	count=$(jq '.findings | length' r.json)
	[ "$count" -gt 0 ] || fail "nothing to replay"
	[ "$(grep -c '^    replay  ' report)" -eq "$count" ] ||
	    fail "not one replay line for each finding"
	for i in $(seq "$count"); do
		line=$(sed -n 's/^    replay  *//p' report | sed -n "${i}p")
		! sh -c "$line" >out 2>&1 || fail "$line: exited 0"
		jq -r ".findings[$i - 1] | \"malloc9: \(.kind): \(.message)\",
		    (.site, .allocated, .freed | values | \"\(.file):\(.line)\")
		    | sub(\"^/.*/\"; \"\")" r.json >expected
		while IFS= read -r text; do
			says "$text"
		done <expected
	done
}

run_tests() {
	failures=0
	for name in $(sed -n 's/^\(test_[a-z0-9_]*\)() {$/\1/p' "$0"); do
		mkdir "$scratch/$name"
		(cd "$scratch/$name" && "$name")
		case $? in
		0) echo "ok       $name" ;;
		77) echo "skipped  $name" ;;
		*) echo "FAILED   $name" && failures=$((failures + 1)) ;;
		esac
	done
	[ "$failures" -eq 0 ]
}
