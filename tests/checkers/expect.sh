#!/bin/sh
# usage: expect.sh STATUS [PATTERN...] -- COMMAND...
#
# The command must end with this status and print a line that matches each
# pattern.  With no patterns, it must print nothing.
set -u

wanted=$1
patterns=
shift
while [ "$1" != -- ]; do
	patterns="$patterns$1
"
	shift
done
shift

output=$("$@" 2>&1)
status=$?

fail() {
	printf '%s\n\nFAILED: %s\n' "$output" "$1"
	exit 1
}

[ "$status" = "$wanted" ] || fail "status $status, not $wanted"
[ -n "$patterns" ] || [ -z "$output" ] || fail "it was not silent"
printf '%s' "$patterns" | while IFS= read -r pattern; do
	printf '%s\n' "$output" | grep -q -e "$pattern" ||
	    fail "no line matches: $pattern"
done
