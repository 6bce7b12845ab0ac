# usage: awk -v as=output|excerpt -f shown.awk REAL SHOWN
#
# Each line of SHOWN is in REAL, spacing aside; "..." stands for any text.
# Output may differ in its addresses and folders, and an excerpt keeps its order.

function plain(s) {
	if (as == "output") {
		gsub(/0x[0-9a-f]+/, "0x", s)
		# A full path, in quotes or before a line number, may have spaces.
		gsub(/"\/[^"]*\//, "\"", s)
		if (s ~ /:[0-9]+( \(.*\))?$/)
			sub(/ \/[^:]*\//, " ", s)
		gsub(/[^ \t'"=]*\//, "", s)
	}
	gsub(/[ \t]+/, " ", s)
	gsub(/^ | $/, "", s)
	return s
}

function matches(line, shown,    count, parts, i, at) {
	if ((count = split(shown, parts, /\.\.\./)) == 1)
		return line == shown
	for (i = 1; i <= count; i++) {
		if (parts[i] == "")
			continue
		if ((at = index(line, parts[i])) == 0)
			return 0
		line = substr(line, at + length(parts[i]))
	}
	return 1
}

FILENAME == ARGV[1] {
	real[++lines] = plain($0)
	next
}

{
	shown = plain($0)
	if (shown == "" || shown == "..." || (as == "output" && shown ~ /^\$ /))
		next
	for (n = last + 1; n <= lines && !matches(real[n], shown); n++)
		continue
	if (n > lines) {
		print "shown, but not there: " $0
		wrong = 1
	} else if (as == "excerpt")
		last = n
}

END {
	exit wrong
}
