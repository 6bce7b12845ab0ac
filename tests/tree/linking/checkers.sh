#!/bin/sh
# Guard pages, the sweep, ASan, Memcheck and gcov work against a tree, from an
# installed copy, and the tree is not written to.
. "$SOURCE/tests/packaging/steps.sh"
need valgrind gcov
case "$("$CC" --version) $CFLAGS" in
*clang* | *-fsanitize*) need "plain gcc" ;;
esac

install_to "$work/prefix"
use_prefix "$work/prefix"

# The fixture borrows the bundled headers, by a path that leads out of it.
fixture=tests/tree/netbsd/src
mkdir -p "my kernel/${fixture%/*}" "my kernel/include" user
cp -R "$SOURCE/$fixture" "my kernel/$fixture"
cp -R "$SOURCE/include/kernel" "my kernel/include"
cp "$SOURCE/tests/tree/linking/checked.c" user
snapshot() {
	find "my kernel" -printf '%p %s %T@\n' | sort
}
snapshot >before

cat >user/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.20)
project(user C)
find_package(malloc9 REQUIRED)
foreach(name plain asan covered)
  malloc9_add_test(${name} DIALECT netbsd KERNEL_TREE "${TREE}"
    KERNEL_SOURCES dev/tally.c SOURCES checked.c)
endforeach()
target_compile_options(asan PRIVATE -fsanitize=address)
target_link_options(asan PRIVATE -fsanitize=address)
target_compile_options(covered PRIVATE --coverage)
target_link_options(covered PRIVATE --coverage)
END
run 0 "$CMAKE" -S user -B "my build" -DCMAKE_PREFIX_PATH="$work/prefix" \
    -DTREE="$work/my kernel/$fixture/sys"
run 0 "$CMAKE" --build "my build"
snapshot | cmp before - || fail "the tree was written to"

line=$(grep -n 'last = ' user/checked.c | cut -d: -f1)
cd "my build"

run 0 env MALLOC9_OPTIONS=guard=all ./plain
run 134 env MALLOC9_OPTIONS=guard=all ./plain read
printed '^malloc9: overflow: a block of 8 bytes was read'
printed "read +main .*checked.c:$line\$"

run 0 ./asan
run 1 ./asan read
printed 'AddressSanitizer: use-after-poison'
printed "read +main .*checked.c:$line\$"

run 0 valgrind -q --error-exitcode=9 --leak-check=full ./plain
run 9 valgrind -q --error-exitcode=9 ./plain read
printed "0 bytes after a block of size 8"

run 0 "$malloc9" sweep -- ./plain
run 1 "$malloc9" sweep -- ./covered leak
printed '^malloc9: leak: a block of 8 bytes'
run 0 gcov --stdout $(find . -name 'checked.c.gcda')
printed '^ +2: .*only a sweep comes here'
