#!/bin/sh
# With --dialect and no tree, malloc9 build uses the bundled headers.
. "$SOURCE/tests/packaging/steps.sh"
need ninja

malloc9=$BUILD/malloc9
export MALLOC9_CACHE="$work/cache"
mv project "my project"
cd "my project"

for dialect in $DIALECTS; do
	run 0 "$malloc9" build --dialect "$dialect" -o "my test" --test test.c \
	    driver.c
	sweeps "./my test"
done
[ ! -e "$MALLOC9_CACHE" ] || fail "there is a cache, with no tree"

# Debian has no static cmocka, and this test needs none.
if [ -z "$CFLAGS" ] && [ -e "$BUILD/src/libmalloc9-openbsd.a" ]; then
	run 0 env LDFLAGS=-static "$malloc9" build --dialect openbsd -o static \
	    --test test.c driver.c
	run 0 ./static
fi

# A test that uses cmocka gets it.  Another tool's database is left alone.
cat >unit.c <<'END'
#include <sys/param.h>
#include <malloc9/cmocka.h>
static void option_is_set(void **state) { assert_int_equal(OPTION, 3); }
int main(void) {
	const struct CMUnitTest tests[] = { m9_unit_test(option_is_set) };
	return cmocka_run_group_tests(tests, NULL, NULL);
}
END
echo '[{"file": "theirs.c"}]' | tee theirs >compile_commands.json
run 0 "$malloc9" build --dialect openbsd -DOPTION=3 -o unit --test unit.c
run 0 ./unit
printed 'PASSED.* 1 test'
cmp theirs compile_commands.json || fail "their database was changed"
grep -q unit.c unit.parts/compile_commands.json || fail "ours was not written"
