#!/bin/sh
# Each test that a dialect's page names exists, and is in a group that runs.
. "$SOURCE/tests/packaging/steps.sh"

find "$SOURCE/tests" -name 'test_*.c' -exec cat {} + | tr -d ' \t\n' |
    grep -oE '_test(_setup_teardown)?\([a-z0-9_]+' | cut -d'(' -f2 |
    sort -u >registered

for kernel in freebsd netbsd openbsd; do
	# Tests are named in sentences; no kernel function has five words.
	grep '^|' "$SOURCE/docs/$kernel.md" |
	    grep -oE '`([a-z]+bsd_[a-z0-9_]+|[a-z0-9]+(_[a-z0-9]+){4,})`' |
	    tr -d '`' | sort -u >named
	[ "$(wc -l <named)" -ge 20 ] || fail "$kernel.md has lost its table"
	missing=$(comm -23 named registered)
	[ -z "$missing" ] || fail "$kernel.md names no such test:" $missing
done
