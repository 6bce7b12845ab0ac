#!/bin/sh
# usage: compare.sh SOURCE-FOLDER PROGRAM
set -eu

page=$1/docs/findings.md
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir fences

"$2" 2>printed
awk -f "$1/tests/docs/split.awk" "$page" | awk '$3 == "xx" { print $1 }' |
    while read -r line; do cat "fences/$line"; done >shown
awk -v as=output -f "$1/tests/docs/shown.awk" printed shown

for kind in $(sed -n 's/^malloc9: \([a-z-]*\): .*/\1/p' printed); do
	grep -q "^malloc9: $kind: " shown || {
		echo "the page shows no report of $kind"
		exit 1
	}
done
