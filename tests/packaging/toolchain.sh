#!/bin/sh
# usage: toolchain.sh COMPILER LINKER static|shared CFLAGS
#
# Build and install malloc9 in this way, without cmocka.  It exports only its
# interface, and names the same line for a program from either compiler.
. "$(dirname "$0")/steps.sh"
need gcc clang "ld.$2" ninja nm pkg-config

export CC="$1" CFLAGS="$4" LDFLAGS="-fuse-ld=$2"
case $3 in
static) shared=OFF suffix=a table=--extern-only ;;
shared) shared=ON suffix=so table=--dynamic ;;
esac

LIBDIR=lib
use_prefix "$work/prefix"
run 0 "$CMAKE" -S "$SOURCE" -B build -G Ninja -DBUILD_TESTING=OFF \
    -DBUILD_SHARED_LIBS=$shared -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_INSTALL_PREFIX="$work/prefix" -DCMAKE_INSTALL_LIBDIR=lib
run 0 "$CMAKE" --build build --target install --parallel 2
if grep -e -Werror build/build.ninja; then
	fail "a user's build has -Werror"
fi
rm -r build

for dialect in $DIALECTS; do
	run 0 nm $table --defined-only --format=just-symbols \
	    "prefix/lib/libmalloc9-$dialect.$suffix"
	printed '^m9_reset$'
	printed '^m9k_malloc$'
	if grep -Ev '^(m9k?_|__ubsan_on_report$|__asan_|__wrap_|$)|\.o:$' log; then
		fail "$dialect exports those symbols"
	fi
	compiles "$dialect" "$CC" $CFLAGS $LDFLAGS -g
	sweeps ./program
done

for compiler in gcc clang; do
	for level in -O0 -O1 -O2; do
		compiles openbsd $compiler $level -g
		sweeps ./program
		compiles openbsd $compiler $level
		sweeps ./program 'program\+0x[0-9a-f]+$'
	done
done
builds user -DCMAKE_PREFIX_PATH="$work/prefix"
