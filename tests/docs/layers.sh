#!/bin/sh
# Includes point down the table in docs/architecture.md, which has every folder.
. "$SOURCE/tests/packaging/steps.sh"

above=
for folder in $(sed -n 's,^| `src/\([a-z]*\)` |.*,\1,p' \
    "$SOURCE/docs/architecture.md"); do
	for higher in $above; do
		! grep -r "#include \"$higher/" "$SOURCE/src/$folder" ||
		    fail "src/$folder includes from src/$higher, which is above it"
	done
	above="$above $folder"
done
for path in "$SOURCE"/src/*/; do
	case "$above " in
	*" $(basename "$path") "*) ;;
	*) fail "the table lacks $path" ;;
	esac
done
