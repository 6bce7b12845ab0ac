#!/bin/sh
# pkg-config, CMake and the command each give the hooks, with the same flags.
. "$(dirname "$0")/steps.sh"
need pkg-config ninja jq
case $CFLAGS in *-fsanitize*) exit 77 ;; esac

install_to "$work/prefix"
use_prefix "$work/prefix"
mkdir stray
cat >stray/stray.c <<'END'
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/malloc.h>
int main(int argc, char **argv) {
	char *p = malloc(8, M_TEMP, M_WAITOK | M_ZERO), c = p[argc + 6];
	free(p, M_TEMP, 8);
	return c;
}
END
cat >stray/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.20)
project(stray C)
find_package(malloc9 REQUIRED)
malloc9_add_test(stray DIALECT openbsd SOURCES stray.c WATCH)
END

is_watched() {
	run 0 "$1"
	run 134 "$1" past-the-end
	printed 'read +main .*stray\.c:5$'
}

package=malloc9-watch
! "$CC" --version | grep -q clang || package=malloc9-watch-clang
run 0 "$CC" -g -O2 -o by-hand stray/stray.c \
    $(pkg-config --cflags --libs malloc9-openbsd $package)
is_watched ./by-hand
if [ -f "prefix/$LIBDIR/libmalloc9-openbsd.a" ]; then
	run 0 "$CC" -g -static -o static stray/stray.c \
	    $(pkg-config --cflags --libs malloc9-openbsd $package)
	run 0 timeout 20 ./static
	is_watched ./static
fi

run 0 "$CMAKE" -S stray -B cmake -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix"
run 0 "$CMAKE" --build cmake
is_watched cmake/stray

run 0 "$malloc9" build --dialect openbsd -o built --test stray/stray.c
is_watched ./built
jq -r '.[0] | .command // (.arguments | join(" "))' \
    compile_commands.json >"$work/log"
for flag in $(pkg-config --cflags $package); do
	printed " $flag( |\$)"
done

# Each of these leaves the hooks out.
run 0 env CFLAGS=-fno-sanitize=kernel-address \
    "$malloc9" build --dialect openbsd -o plain --test stray/stray.c
"./plain" past-the-end >"$work/log" 2>&1 || true
[ ! -s "$work/log" ] || fail "it was watched: $(cat "$work/log")"
run 0 env CFLAGS=-fsanitize=address \
    "$malloc9" build --dialect openbsd -o asan --test stray/stray.c
run 1 ./asan past-the-end
printed AddressSanitizer
