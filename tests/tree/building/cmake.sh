#!/bin/sh
# FIND_SOURCES, and modules from outside the tree, with an installed copy.
. "$(dirname "$0")/tree.sh"

install_to "$work/my prefix"
use_prefix "$work/my prefix"

mkdir -p "$tree/arch/amd64/conf"
printf 'options %s\n' LAMP_RED LAMP_BRIGHT >>"$tree/arch/amd64/conf/GENERIC"
cat >module.c <<'END'
struct bulb {
	int size;
#ifdef LAMP_BRIGHT
	int watts;
#endif
};
int module(struct bulb *b) { return b->watts; }
END

# The traps are assembled, and no assembler would take this.
cat >compat.h <<'END'
#include <sys/param.h>
struct compat { size_t size; };
#define COMPAT_STATUS 7
END
echo 'int main(void) { return COMPAT_STATUS; }' >status.c
echo 'int gap(void) { return SOME_MACRO(COMPAT_STATUS); }' >gap.c

cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.20)
project(user C)
enable_testing()
find_package(malloc9 REQUIRED)
set(here "${PROJECT_SOURCE_DIR}")
set(kernel DIALECT netbsd KERNEL_TREE "${TREE}")

malloc9_add_test(found ${kernel} FIND_SOURCES SOURCES test_lamp.c
  KERNEL_SOURCES dev/lamp.c "${here}/module.c" SWEEP)

malloc9_add_test(compat ${kernel} SOURCES status.c KERNEL_SOURCES "${here}/gap.c")
target_compile_options(compat PRIVATE -include "${here}/compat.h")

malloc9_add_test(plain ${kernel} SOURCES test_lamp.c
  KERNEL_SOURCES "${here}/module.c")
END
run 0 "$CMAKE" -S . -B "my build" -G Ninja -DTREE="$tree" \
    -DCMAKE_PREFIX_PATH="$work/my prefix"

# makes STATUS TARGET
makes() {
	run "$1" "$CMAKE" --build "my build" --target "$2"
}

check "FIND_SOURCES takes what the test and its sweep reach, with GENERIC's options"
makes 0 found
[ "$(taken)" = "$reached" ] || fail "it took $(taken)"
sed -n '/^    KERNEL_SOURCES/,/^    # /p' "$work/log" >list
run 0 "$CTEST" --test-dir "my build" -R found --verbose
printed 'number 1101,'
printed '0 tests failed out of 2$'

check "an edit to a file that was found is noticed"
sed -i 's/= 1;/= 2;/' "$tree/kern/param.c"
makes 0 found
run 0 "my build/found"
printed '^number 1102,'

check "the list can be pasted, and the test then does the initialising"
sed 's/^	if (lamp_attach/	roster_init();\n&/' test_lamp.c >pasted.c
cat >>CMakeLists.txt <<END
malloc9_add_test(pasted \${kernel} SOURCES pasted.c KERNEL_SOURCES dev/lamp.c
$(cat list)
)
END
run 0 "$CMAKE" "my build"
makes 0 pasted
run 0 env MALLOC9_OPTIONS=keep=devbuf "my build/pasted"
printed '^number 1102,'
run 0 env MALLOC9_OPTIONS=keep=devbuf,fail_nth=1 "my build/pasted"
printed 'lamp: no memory'

check "-include reaches only the program's own files"
makes 0 compat
printed 'gap.c:1:[0-9]+: warning: SOME_MACRO\(\) is not declared'
run 7 "my build/compat"

check "without FIND_SOURCES, the option that GENERIC has is named"
makes 1 plain
printed 'module.c needs the option LAMP_BRIGHT, which GENERIC has'
not_printed 'option LAMP_RED'
