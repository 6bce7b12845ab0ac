#!/bin/sh
# What users stored from release 0.1.0 still holds: its replay lines name the
# same calls, and whatever read its reports and traces can read today's.  A sweep
# may since have found more, and a file may have more members.
. "$SOURCE/tests/packaging/steps.sh"
need jq ninja xmllint

malloc9=$BUILD/malloc9
released=$SOURCE/tests/compat/released
cp "$released/program.c" .

# keeps FILTER OLD NEW: all that jq takes from the old file is in the new.
keeps() {
	run 0 jq -nc --slurpfile old "$2" --slurpfile new "$3" "
	    def shape: paths as \$p | [(\$p | map(strings)), (getpath(\$p) | type)];
	    [\$old[0] | $1] as \$wanted | select(\$wanted != []) |
	    \$wanted - [\$new[0] | $1]"
	printed '^\[\]$'
}

for dialect in netbsd freebsd openbsd; do
	old=$released/$dialect.json
	run 0 "$malloc9" build --dialect $dialect -o program --test program.c
	jq -r '.findings[] | [.replay, .site.line] | @tsv' "$old" >replays
	[ "$(wc -l <replays)" -eq 4 ] || fail "$old has not four findings"
	while IFS='	' read -r command line; do
		for mode in once from; do
			run 134 sh -c "$(echo "$command" | sed "s/=once:/=$mode:/")"
			printed "^    called +[a-z]+ program.c:$line\$"
		done
	done <replays

	run 1 "$malloc9" sweep --json new.json --junit junit.xml \
	    --trace trace.json -- ./program
	keeps shape "$old" new.json
	keeps '.format, .version, .result, .dialect, .mode' "$old" new.json
	keeps '.findings[] | [.kind, .message, .point, .replay, .site.where,
	    .failed.where]' "$old" new.json
	keeps '.findings[].report | splits("\n")' "$old" new.json
done

keeps shape "$released/trace.json" trace.json
keeps '.[] | del(.ts, .tid)' "$released/trace.json" trace.json

parts='//property | //testcase/@* | //failure/@type | //failure/@message'
xmllint --xpath "$parts" junit.xml >new.parts
xmllint --xpath "$parts" "$released/junit.xml" >old.parts
! grep -vxFf new.parts old.parts || fail "the JUnit XML has lost those"
