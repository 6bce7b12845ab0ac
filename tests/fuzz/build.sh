#!/bin/sh
# usage: build.sh CLANG SOURCE PARSER...
#
# Make fuzz_PARSER in the current folder, and in seeds/PARSER a file for each
# line of its seeds, in which \n and the like stand for those bytes.
set -eu
clang=$1 source=$2
shift 2

compile() {
	"$clang" -g -O0 -D_GNU_SOURCE -I"$source/src" -I"$source/include" \
	    -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all "$@"
}

rm -rf seeds ./*.o
for file in harness/lexer harness/options harness/values machine/description \
    report/text report/words settings/settings host/checker host/file \
    host/memory host/process; do
	compile -c "$source/src/$file.c"
done
# Only its names are wanted.  The rest would need the whole simulator.
compile -c -fno-sanitize=all -ffunction-sections "$source/src/report/finding.c"

for parser; do
	compile -Wl,--gc-sections,--no-export-dynamic -o "fuzz_$parser" \
	    "$source/tests/fuzz/fuzz_$parser.c" ./*.o
	mkdir -p "seeds/$parser"
	number=0
	while IFS= read -r line; do
		printf %b "$line" >"seeds/$parser/$((number += 1))"
	done <"$source/tests/fuzz/seeds/$parser.txt"
done
