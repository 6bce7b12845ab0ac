#!/bin/sh
# Rewrite the lists: all.list for what every dialect has, and one for the rest of
# each.  Run it as "cmake --build build --target compat-update".
. "$(dirname "$0")/interface.sh"

set -- $DIALECTS
for dialect; do
	cat "$dialect.list"
done | sort | uniq -c | sed -n "s/^ *$# //p" >"$lists/all.list"
for dialect; do
	comm -23 "$dialect.list" "$lists/all.list" >"$lists/$dialect.list"
done
