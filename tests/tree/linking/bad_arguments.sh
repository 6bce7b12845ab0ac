#!/bin/sh
# Each wrong use of malloc9_add_test() stops CMake with its cause.
. "$SOURCE/tests/packaging/steps.sh"

tree=$SOURCE/tests/tree/netbsd/src/sys
install_to "$work/prefix"
mkdir user unknown unknown/sys
: >unknown/sys/param.h
: >user/test.c

# refused MESSAGE ARGUMENTS [FIRST]
refused() {
	cat >user/CMakeLists.txt <<-END
	cmake_minimum_required(VERSION 3.20)
	project(user C)
	find_package(malloc9 REQUIRED)
	${3:-}
	malloc9_add_test(wrong $2)
	END
	run 1 "$CMAKE" -S user -B built -DCMAKE_PREFIX_PATH="$work/prefix"
	# CMake folds its messages.
	tr -s ' \n' ' ' <log >folded && mv folded log
	printed "malloc9_add_test\(wrong\): .*$1"
}

netbsd="SOURCES test.c DIALECT netbsd KERNEL_TREE"
refused 'is not a folder' "$netbsd /no/such/tree"
refused 'KERNEL_TREE is empty' "$netbsd \${UNSET}"
refused 'has no sys/param.h' "$netbsd \"$work/user\""
refused 'did you mean ".*/src/sys"' "$netbsd \"${tree%/sys}\""
refused "names no BSD's version" "$netbsd \"$work/unknown\""
refused 'is a tree of netbsd, but DIALECT is openbsd' \
    "SOURCES test.c DIALECT openbsd KERNEL_TREE \"$tree\""
refused 'needs an x86-64 host.* this is aarch64' "$netbsd \"$tree\"" \
    'set(CMAKE_SYSTEM_PROCESSOR aarch64)'
refused 'KERNEL_SOURCES has "dev/nothing.c"' \
    "$netbsd \"$tree\" KERNEL_SOURCES dev/nothing.c"
refused 'DIALECT is "plan9"' 'SOURCES test.c DIALECT plan9'
refused 'SOURCES must name' 'DIALECT netbsd'
refused 'unknown arguments: SWEPT' 'SWEPT DIALECT netbsd SOURCES test.c'
