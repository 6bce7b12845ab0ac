#!/bin/sh
# malloc9 build takes from a tree what a test reaches, and explains the rest.
. "$(dirname "$0")/tree.sh"

echo 'void flicker(void) { no such type; }' >"$tree/dev/flicker.c"
printf '#ifdef GLOW\nvoid glow(void) {}\n#endif\n' >"$tree/dev/glow.c"
echo 'int timingsafe_bcmp(const void *, int);' >>"$tree/sys/systm.h"
chmod -R a-w "$work/my kernel"
snapshot() {
	find "$work/my kernel" -printf '%p %s %T@ %C@\n' | sort
}
snapshot >before

check "functions, data and error paths are followed, and nothing else"
run 0 build_lamp lamp
printed '^malloc9: lamp takes 4 files from the tree:$'
[ "$(taken)" = "$reached" ] || fail "it took $(taken)"
printed '^    # At boot it calls roster_init$'
grep -qx dimmer_set lamp.traps || fail "the traps are: $(cat lamp.traps)"

check "the library is initialised, and the test's definitions win"
run 0 ./lamp
printed '^number 1101, colour -1101$'

check "a reset starts the library afresh"
run 0 ./lamp reset
printed '^number 1101,'

check "what the library keeps is no leak"
run 0 "$malloc9" sweep -- ./lamp
printed 'all clean'

check "what the driver allocates is"
run 1 "$malloc9" sweep -- ./lamp keep-wick
printed '^malloc9: leak: a block of 32 bytes'
printed "allocated +lamp_attach .*$(place dev/lamp.c wick)"

check "so is what the library made for the driver, though it is on a list"
run 1 "$malloc9" sweep -- ./lamp stay
printed '^malloc9: leak: a block of 16 bytes'
printed "allocated +lamp_attach .*$(place dev/lamp.c join)"
printed " in +roster_join .*$(place kern/subr_roster.c member)"
not_printed 'block of 4 bytes'

check "a finding leads with the code under test"
run 134 ./lamp leave-twice
printed '^malloc9: use-after-free: '
grep -E -m 2 '\.c:[0-9]+$' "$work/log" >places
head -n 1 places | grep -Eq "lamp_.* .*/dev/lamp.c:" || fail "$(cat places)"
tail -n 1 places | grep -Eq " in +roster_" || fail "$(cat places)"

check "a trap that no trial reached names its file, and an argument reaches it"
run 134 ./lamp dim
printed 'unimplemented: dimmer_set'
printed 'kern/subr_dimmer.c defines it, but no trial run reached it'
build 0 -o lamp --test test_lamp.c dev/lamp.c -- dim
printed 'kern/subr_dimmer.c'
printed '^    # At boot it calls dimmer_init roster_init$'
run 0 ./lamp dim

check "--no-find takes nothing"
build 0 --no-find -o alone --test test_lamp.c dev/lamp.c
not_printed 'takes'
run 134 ./alone
printed '^malloc9: unimplemented: roster_join\(\) was called'

check "the build, and then each trap, says why a file was refused"
explains() {
	# A finding has the reason on a later line than the name.
	awk '/^malloc9: / { print "" } { printf "%s ", $0 }' "$work/log" >joined
	mv joined "$work/log"
	simulated='is a part of the kernel that malloc9 simulates'
	printed "yield_now.*: kern/kern_synch.c defines it, but $simulated"
	printed "page_wire.*: uvm/uvm_wire.c defines it, but $simulated"
	printed 'port_mask.*amd64/port.c defines it, but needs privileged.*\(cli\)'
	printed 'flicker.c defines it, but does not compile: .*flicker.c:1.*error'
	printed 'glow.*: dev/glow.c defines it, but not with these options'
	printed 'window_flush.*: no C file of the tree defines it'
	printed 'nowhere.*: no C file of the tree defines it'
}
build 0 -o refused --test test_refused.c
printed '^malloc9: refused takes 0 files from the tree$'
explains
for trap in 0 1 2 3 4 5 6; do
	run 134 ./refused $trap
	cat "$work/log"
done >findings
mv findings "$work/log"
explains

check "a function that is not declared is named, though warnings are off"
cat >module.c <<'END'
int declared(void);
int module(void) { return declared() + SOME_MACRO(1); }
END
echo 'int main(void) { return 0; }' >empty.c
build 0 --no-find -o module --test empty.c module.c
printed 'module.c:2:[0-9]+: warning: SOME_MACRO\(\) is not declared'
not_printed 'declared\(\) is not'
[ "$(echo $(cat module.traps))" = "SOME_MACRO declared" ] ||
    fail "the traps are not just the module's: $(cat module.traps)"

check "-I and CFLAGS reach the module, from the current folder"
mkdir "my headers"
echo '#include <macro.h>' >compat.h
echo '#define SOME_MACRO(x) (x)' >"my headers/macro.h"
run 0 env CFLAGS="$CFLAGS -include compat.h" "$malloc9" build --tree "$tree" \
    -I "my headers" --no-find -o module --test empty.c module.c
not_printed .

check "compile_commands.json has each program's files once, and they compile"
if command -v jq >/dev/null; then
	run 0 jq -r '.[] | [.directory, .file | sub(".*/"; "")] | join(" ")' \
	    compile_commands.json
	[ "$(sort "$work/log" | tr '\n' ,)" = "$(printf '%s,' \
	    'alone.parts lamp.c' 'alone.parts test_lamp.c' \
	    'lamp.parts lamp.c' 'lamp.parts test_lamp.c' \
	    'module.parts empty.c' 'module.parts module.c' \
	    'refused.parts test_refused.c')" ] || fail "$(cat "$work/log")"
	jq -r '.[-1] | @sh "rm \(.output) && cd \(.directory) && \(.arguments) &&
	    test -s \(.output)"' compile_commands.json >command
	run 0 sh command
fi

check "CFLAGS: ASan watches the library too, and gcov counts only the user's files"
case "$("$CC" --version) $CFLAGS" in
*clang* | *-fsanitize*) ;;
*)
	run 0 env CFLAGS='-fsanitize=address --coverage' "$malloc9" build \
	    --tree "$tree" -o checked --test test_lamp.c dev/lamp.c
	[ -z "$(find . "$MALLOC9_CACHE" -name '*.gcda')" ] || fail "a trial counted"
	run 0 ./checked
	[ "$(find checked.parts "$MALLOC9_CACHE" -name '*.gcda' | wc -l)" -eq 2 ] ||
	    fail "not two files were counted"
	run 1 ./checked leave-twice
	printed AddressSanitizer
	printed " in +roster_leave .*$(place kern/subr_roster.c unlinked)"
	;;
esac

check "a function whose prototype has changed stops only a program that calls it"
cat >clash.c <<'END'
#include <sys/param.h>
#include <sys/systm.h>
int main(void) { return timingsafe_bcmp("", 0); }
END
build 2 --no-find -o clash --test clash.c
printed 'the tree declares int32 timingsafe_bcmp\(pointer, int32\), but malloc9'
printed 'knows it as int32 timingsafe_bcmp\(pointer, pointer, int64\)'
echo 'int timingsafe_bcmp(const void *p, int n) { return 7; }' >>clash.c
build 0 --no-find -o clash --test clash.c
run 7 ./clash

check "the tree was only read"
snapshot | cmp before - || fail "the tree was written to"
