#!/bin/sh
# Each wrong use of malloc9 build exits 2, and names its cause.
. "$(dirname "$0")/tree.sh"

echo 'int main(void) { return 0; }' >empty.c

# refused MESSAGE ARG...
refused() {
	message=$1
	shift
	run 2 "$malloc9" build "$@"
	printed "^malloc9: .*$message"
	[ "$(wc -l <"$work/log")" -eq 1 ] || fail "it said: $(cat "$work/log")"
}

# bad_tree MESSAGE TREE ARG...
bad_tree() {
	message=$1
	shift
	refused "$message" -o program --test empty.c --tree "$@"
}

# stub FOLDER MACRO VALUE: a tree that has only a version.
stub() {
	mkdir -p "$1/sys"
	echo "#define $2 $3" >"$1/sys/param.h"
}

check "what is no tree"
mkdir empty
bad_tree 'is not a folder' nothing
bad_tree 'is not a folder' empty.c
bad_tree 'is not a kernel tree: it has no sys/param.h$' empty
bad_tree 'did you mean ".*/src/sys"' "${tree%/sys}"
stub linux LINUX_VERSION_CODE 1
bad_tree "names no BSD's version" linux
stub partial OpenBSD 202504
bad_tree 'has no arch/amd64/include' partial
bad_tree 'is a tree of netbsd, but .* openbsd' "$tree" --dialect openbsd

check "a release out of range"
stub old OpenBSD 202105
bad_tree 'has OpenBSD 202105, but malloc9 supports OpenBSD 7.0' old
stub old __NetBSD_Version__ 601000000
bad_tree 'supports NetBSD 7 to 10.*M9_ANY_RELEASE' old
stub new __FreeBSD_version 1600001
bad_tree 'supports FreeBSD 9 to 15' new
bad_tree 'has no amd64/include' new -DM9_ANY_RELEASE
[ ! -e "$MALLOC9_CACHE" ] && [ ! -e program.parts ] || fail "it began to build"

check "wrong flags and files"
refused 'give --tree SYS, or --dialect' -o program --test empty.c
refused 'the dialect is "plan9"' --dialect plan9 -o program --test empty.c
refused 'name the program' --tree "$tree" --test empty.c
refused "name the test's own file" --tree "$tree" -o program
bad_tree 'expected NAME or NAME=VALUE' "$tree" -D=1
bad_tree 'unknown flag "--find"' "$tree" --find
bad_tree 'no "dev/nothing.c", here or in the tree' "$tree" dev/nothing.c
bad_tree 'lampvar.h" is not a C source file' "$tree" dev/lampvar.h
bad_tree 'names the folder' "$tree" -o empty
bad_tree 'names the source file' "$tree" -o empty.c
bad_tree 'cannot make the folder' "$tree" --cache empty.c/cache

check "nothing is written in the tree, even through a link"
ln -s "$tree" link
bad_tree 'lies in the tree' "$tree" -o "$tree/program"
bad_tree 'lies in the tree' "$tree" --cache "$tree/cache"
bad_tree 'lies in the tree' "$tree" -o link/program
bad_tree 'lies in the tree' link --cache "$tree/cache"
bad_tree 'lies in the tree' "$tree" --cache link/cache
[ ! -e "$tree/cache" ] || fail "the cache is in the tree"

check "a missing tool"
run 2 env PATH=/nowhere "$malloc9" build --tree "$tree" -o program --test empty.c
printed 'this needs Ninja'

check "a file that does not compile"
echo 'int broken(void) { return }' >broken.c
build 2 -o program --test empty.c broken.c
printed 'broken.c:1:.*error'
printed 'program was not built'
