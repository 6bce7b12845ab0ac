#!/bin/sh
# Everything in the lists is still there.  Additions are only shown.
. "$(dirname "$0")/interface.sh"

for list in "$lists"/*.list; do
	dialect=$(basename "$list" .list)
	[ "$dialect" != all ] || continue
	[ -f "$dialect.list" ] || fail "the dialect $dialect is gone"
	sort "$lists/all.list" "$list" >listed
	comm -13 listed "$dialect.list" | tag "$dialect has a new"
	comm -23 listed "$dialect.list" | tag "$dialect has lost the" >>lost
done
if [ -s lost ]; then
	cat lost
	fail "programs that use these would break"
fi
[ -f lost ] || fail "there are no lists in $lists"
