#!/bin/sh
# The man pages are clean, name every flag, function and kind of finding, and
# show a program that passes.
. "$SOURCE/tests/packaging/steps.sh"
need mandoc pkg-config

install_to "$work/prefix"
use_prefix "$work/prefix"
pages=prefix/share/man
header=$SOURCE/include/malloc9.h

# Which other pages this machine has, and its clock, are no fault of ours.
mandoc -T lint $pages/man?/* >lint 2>&1 || true
if grep -Ev 'manual not found|outdated mandoc.db|in the future' lint; then
	fail "mandoc objects"
fi

flags=$("$malloc9" --help | sed -n 's/^  -\(-[a-z-]*\).*/\1/p')
[ -n "$flags" ] || fail "malloc9 --help lists no flags"
for flag in $flags; do
	grep -Eq "Fl $flag( |\$)" $pages/man1/malloc9.1 ||
	    fail "malloc9(1) lacks -$flag"
done

functions=$(grep -ho 'm9_[a-z_]*[a-z](' "$header" \
    "$SOURCE/include/malloc9/cmocka.h" | tr -d '(' | sort -u |
    grep -Ev '^m9_try_|_sized$')
for function in $functions; do
	grep -qw "Fn $function" $pages/man3/malloc9.3 ||
	    fail "malloc9(3) lacks $function"
done

kinds=$(sed -n '/M9_ANY_KIND, \/\*/,/}/s/^	M9_\([A-Z_]*\),*$/\1/p' "$header" |
    tr A-Z_ a-z-)
[ -n "$kinds" ] || fail "no kinds in $header"
for kind in $kinds; do
	grep -Eq "^\.It Cm (.* )?$kind( |\$)" $pages/man3/malloc9.3 ||
	    fail "malloc9(3) lacks $kind"
done

sed -n '/^\.Sh EXAMPLES/,/^\.Ed/{/^\./!p}' $pages/man3/malloc9.3 >example.c
run 0 $CC $CFLAGS -g example.c $(pkg-config --cflags --libs malloc9-openbsd) \
    -lcmocka
run 0 ./a.out
printed 'PASSED.* 1 test'
