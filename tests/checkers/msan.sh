#!/bin/sh
# usage: msan.sh CLANG MALLOC9
set -eu

here=$(dirname "$0")
malloc9=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CC="$1"

echo 'int main(void) { return 0; }' >"$work/empty.c"
if ! "$CC" -fsanitize=memory -o "$work/empty" "$work/empty.c" ||
    ! "$work/empty" || ! command -v ninja >/dev/null; then
	echo "skipped: this needs MSan and ninja"
	exit 77
fi

# build DIALECT NAME
build() {
	CFLAGS="-fsanitize=memory -D_GNU_SOURCE" "$malloc9" build --dialect "$1" \
	    -I"$here/.." -I"$here/../$1" -o "$work/$2" --test "$here/$2.c"
}

expect() {
	sh "$here/expect.sh" "$@"
}

for dialect in openbsd netbsd freebsd; do
	build $dialect correct
	expect 0 -- "$work/correct"
done
export MSAN_OPTIONS=exitcode=99
build openbsd buggy
expect 99 use-of-uninitialized-value -- "$work/buggy" branch_on_junk 64
expect 99 "malloc9: uninitialised: .* at offset 12" \
    "copied  *disclose .*buggy.c" use-of-uninitialized-value \
    -- "$work/buggy" disclose 13
