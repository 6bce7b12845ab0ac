# Write each fence of a page to fences/LINE, and print "LINE LANGUAGE MARK" for
# it.  The mark is the comment on the line before, without its brackets.

inside && /^[ \t]*```[ \t]*$/ {
	close(file)
	inside = 0
	next
}

inside {
	print (substr($0, 1, length(indent)) == indent ? \
	    substr($0, length(indent) + 1) : $0) >file
	next
}

/^[ \t]*```/ {
	inside = 1
	indent = substr($0, 1, index($0, "`") - 1)
	language = substr($0, length(indent) + 4)
	file = "fences/" NR
	printf "" >file
	print NR, (language != "" ? language : "text"), mark
}

{
	mark = ""
	if (/^[ \t]*<!--.*-->[ \t]*$/) {
		mark = $0
		gsub(/^[ \t]*<!--[ \t]*|[ \t]*-->[ \t]*$/, "", mark)
	}
}
