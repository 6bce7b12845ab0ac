# Folders, files that cannot be checked, and the reports.
. "$TESTS/check/harness.sh"

moody=$here/drivers/moody.c

# variant FILE QUIRK
variant() {
	{ echo "#define QUIRK $2" && cat "$moody"; } >"$1"
}

other_bus() {
	cat >"$1" <<-EOF
	#include <sys/param.h>
	#include <sys/device.h>
	const struct cfattach odd_isa_ca = { sizeof(struct device) };
	EOF
}

# halves FOLDER: a driver that leaks what a second file allocates.
halves() {
	sed 's/^\tprintf("\\n");/\tmoody_more();/; 1i void moody_more(void);' \
	    "$moody" >"$1/moody.c"
	cat >"$1/more.c" <<-EOF
	#include <sys/param.h>
	#include <sys/malloc.h>
	void moody_more(void) { (void)malloc(8, M_TEMP, M_NOWAIT); }
	EOF
}

test_a_bad_file_in_a_folder_costs_only_its_row() {
	needs xmllint
	dir="a \"<&' b"
	mkdir "$dir"
	variant "$dir/bugs.c" TWO_BUGS
	variant "$dir/good.c" NONE
	variant "$dir/spins.c" SPINS
	variant "$dir/wrong.c" "not C"
	other_bus "$dir/odd.c"
	checks 1 --dialect openbsd --junit r.xml --sarif r.sarif "$dir"
	says "FILE  "
	says "2 of 5 attached"
	holds '[.drivers[].result] ==
	    ["findings", "clean", "other bus", "not attached", "not built"]'
	xpath 'concat(//@failures, //@errors, //@skipped)' 221
	holds '.runs[0] | [.results[] | .ruleId, .level] ==
	    ["double-free", "error", "leak", "warning"] and
	    (.invocations[0].toolExecutionNotifications | length == 3)' r.sarif
	holds '.runs[0].results[0].locations[0].physicalLocation
	    | .artifactLocation.uri == "a%20%22%3C%26%27%20b/bugs.c" and
	    .region.startLine > 0' r.sarif
	replays_repeat
}

test_a_damaged_cache_is_made_again() {
	variant bugs.c TWO_BUGS
	checks 1 --dialect openbsd --cache damaged bugs.c
	find damaged -name '*.[ao]' >objects
	grep -q roster.o objects || fail "the roster was not kept"
	while read -r object; do
		echo junk >"$object"
	done <objects
	checks 1 --dialect openbsd --cache damaged bugs.c
	holds '[.drivers[0].findings[].kind] == ["double-free", "leak"]'
}

test_a_folder_passes_only_if_all_its_drivers_do() {
	variant good.c NONE
	other_bus odd.c
	checks 0 --dialect openbsd .
	variant never.c NEVER_CONTENT
	checks 2 --dialect openbsd .
}

test_a_file_that_cannot_be_checked_says_why() {
	echo 'int plain(void) { return 0; }' >plain.c
	checks 2 --dialect openbsd plain.c
	says "plain.c: it has no driver"
	other_bus odd.c
	checks 2 --dialect openbsd odd.c
	says "odd attaches to isa"
	variant wrong.c "not C"
	checks 2 --dialect openbsd wrong.c
	says "error: "
	says "wrong.c does not compile"
	sed '1i #include <net/absent.h>' "$moody" >header.c
	checks 2 --dialect openbsd header.c
	says "Give --tree"
	sed 's/printf(/absent(/' "$moody" >name.c
	checks 2 --dialect openbsd name.c
	says "lacks a name that is used"
	checks 2 --dialect openbsd --driver gloomy "$moody"
	says 'no driver called "gloomy"'
	checks 2 --dialect openbsd absent.c
	says 'there is no "absent.c"'
	mkdir empty
	checks 2 --dialect openbsd empty
	says "has a driver"
}

test_a_second_file_is_part_of_the_driver() {
	halves .
	checks 1 --dialect openbsd moody.c more.c
	says "more.c:3"
	says "in 2 files"
	checks 1 --dialect openbsd .
	replays_repeat
}

test_bad_flags_are_refused_before_any_work() {
	checks 2 --dialect openbsd
	says "name a driver"
	checks 2 "$moody"
	says "give --tree"
	checks 2 --dialect openbsd --junit r.json "$moody"
	says "name the same file"
	checks 2 --dialect openbsd --sarif no/r.sarif "$moody"
	says "cannot write"
	cp "$moody" .
	checks 2 --dialect openbsd --coverage moody.c "$moody"
	cmp moody.c "$moody" || fail "a source was overwritten"
	exits 2 "$MALLOC9" check --dialect openbsd --replay once:1@1 "$moody"
	says "needs the --device"
}

test_an_interrupt_leaves_a_partial_report() {
	variant a.c TWO_BUGS
	variant b.c NONE
	cat >cc <<-EOF
	#!/bin/sh
	case "\$*" in */b.c*) touch "$PWD/stuck" && exec sleep 60 ;; esac
	exec cc "\$@"
	EOF
	chmod +x cc
	CC=$PWD/cc "$MALLOC9" check -j1 --dialect openbsd --json r.json . >out 2>&1 &
	eventually test -f stuck
	kill $!
	! wait $! || fail "it exited 0"
	says "interrupted: 2 findings"
	holds '.result == "partial" and
	    [.drivers[].result] == ["findings", "unfinished"]'
}

run_tests
