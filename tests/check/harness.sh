# Sourced by each script beneath this folder.  All of sweep/harness.sh applies,
# and a script starts in an empty folder, with a cache of its own.
. "$TESTS/sweep/harness.sh"

export XDG_CACHE_HOME="$scratch/cache"
cd "$scratch" || exit

# checks STATUS ARG...: "malloc9 check", with the results in r.json.
checks() {
	wanted=$1
	shift
	exits "$wanted" "$MALLOC9" check --json r.json "$@"
}

never() {
	never_says "$@"
}

# line_of TEXT FILE: "name.c:N", of the one line that has this text.
line_of() {
	echo "${2##*/}:$(grep -nF -- "$1" "$2" | cut -d: -f1)"
}

# Each finding's replay line, pasted into sh, gives that finding.
replays_repeat() {
	count=$(jq '[.drivers[].findings[]] | length' r.json)
	[ "$count" -gt 0 ] || fail "nothing to replay"
	for i in $(seq "$count"); do
		finding="[.drivers[].findings[]][$i - 1]"
		line=$(jq -r "$finding.replay" r.json)
		! sh -c "$line" >out 2>&1 || fail "$line: exited 0"
		says "$(jq -r "$finding | \"malloc9: \(.kind): \(.message)\" |
		    sub(\"0x.*\"; \"\")" r.json)"
		says "$(jq -r "$finding.site | \"\(.file):\(.line)\" |
		    sub(\"^.*/\"; \"\")" r.json)"
	done
}
