#!/bin/sh
# A plain Makefile builds each dialect from a moved prefix, and the prefix's
# include folder holds nothing that another program could take for libc's.
. "$(dirname "$0")/steps.sh"
need make pkg-config

install_to "$work/first"
mv first moved
use_prefix "$work/moved"
[ "$(ls moved/include)" = malloc9 ] || fail "in include/: $(ls moved/include)"

for dialect in $DIALECTS; do
	run 0 pkg-config --exact-version="$VERSION" "malloc9-$dialect"
	run 0 make -B -C project DIALECT="$dialect" LDFLAGS="$CFLAGS"
	sweeps project/test
done
