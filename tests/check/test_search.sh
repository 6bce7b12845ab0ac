# Finding a device, and using one that was found.
. "$TESTS/check/harness.sh"

vault=$here/drivers/vault.c

device() {
	cat "$(jq -r '.drivers[0].device' r.json)"
}

test_ids_and_registers_are_found_from_the_driver_alone() {
	checks 0 --dialect openbsd --afresh --coverage r.info "$vault"
	says "attached to 1d6b:7a01"
	says "all clean"
	device >out
	says "malloc9 device 1"
	says "revision 21"
	says "bar1 is io"
	says "bar1 0x00 = 0x5c3000"
	line=$(line_of "only with a cause" "$vault")
	grep -qx "DA:${line#*:},1" r.info || fail "the handler was not led on"
	line=$(line_of "gives up" "$vault")
	grep -qx "DA:${line#*:},0" r.info || fail "a probe's line was counted"
}

test_bars_firmware_and_answers_by_address_are_found() {
	checks 0 --dialect freebsd --afresh "$here/freebsd/picky.c"
	says "all clean"
	device >found
	cp found out
	says "bar2 is absent"
	says "firmware size 0x1234"
	says "bar0 0x02 = 0x12b7"
	says "bar0 0x0c = 0x35100"
	never subsystem
	checks 0 --dialect freebsd --device found "$here/freebsd/picky.c"
	echo "bar0 0x02 read 3 = 0" >>found
	checks 0 --dialect freebsd --device found "$here/freebsd/picky.c"
}

test_clang_finds_a_device_too() {
	needs clang
	export CC=clang
	checks 0 --dialect openbsd "$vault"
	holds '.drivers[0] | .attached and .lines_run > 0 and .lines_run < .lines'
}

test_a_search_repeats_itself_and_is_remembered() {
	checks 0 --dialect openbsd --cache cache "$vault"
	device >first
	holds '.drivers[0].probes > 20'
	checks 0 --dialect openbsd --cache cache "$vault"
	holds '.drivers[0].probes < 5'
	checks 0 --dialect openbsd --cache cache --afresh "$vault"
	holds '.drivers[0].probes > 20'
	device | cmp - first || fail "another device was found"
}

test_an_edit_that_the_old_device_fails_is_searched_again() {
	cp "$vault" .
	checks 0 --dialect openbsd vault.c
	sed -i s/0x5c3/0x7e1/ vault.c
	checks 0 --dialect openbsd vault.c
	device >out
	says "bar1 0x00 = 0x7e1000"
}

test_an_edited_device_is_used_as_it_is() {
	checks 0 --dialect openbsd "$vault"
	device >good
	sed '/^bar1 0x00/d' good >mine
	checks 2 --dialect openbsd --device mine "$vault"
	says "attach gave up at vault_attach"
	says "$(line_of "gives up" "$vault"), after printing"
	says ": unknown chip"
	says "nothing has passed"
	echo "skip detach" >>good
	checks 0 --dialect openbsd --device good "$vault"
	says "the device file skips detach"
	never "all clean"
	echo "id 1:2" >other
	checks 2 --dialect openbsd --device other "$vault"
	says "it matched no device"
}

test_an_attach_that_returns_nothing_is_judged_by_its_way_out() {
	needs clang
	echo "id 1:2" >broken
	for CC in cc clang; do
		export CC
		checks 0 --dialect openbsd "$here/drivers/shapes.c"
		holds '[.drivers[].attached] == [range(6) | true]'
		checks 2 --dialect openbsd --device broken "$here/drivers/shapes.c"
		holds '[.drivers[].attached] == [range(6) | false]'
	done
	checks 0 --dialect openbsd --driver last "$here/drivers/shapes.c"
	holds '[.drivers[].driver] == ["last"]'
}

test_a_bad_device_file_is_refused_with_its_line() {
	printf 'id 1d6b:7a01\nbar9 0 = 1\n' >bad
	checks 2 --dialect openbsd --device bad "$vault"
	says 'bad: line 2: "bar9" is none of'
	printf '# Any ending.\r\nid 1d6b:7a01 # Even this.\rbar9 0 = 1' >bad
	checks 2 --dialect openbsd --device bad "$vault"
	says 'bad: line 3: "bar9" is none of'
	for line in "firmware size 0" "bar1 is absent size 16"; do
		echo "$line" >bad
		checks 2 --dialect openbsd --device bad "$vault"
		says "bad: line 1: expected \"${line%%[ 1]*}"
	done
	checks 2 --dialect openbsd --device /dev/null "$vault"
	says 'the device file "/dev/null" is empty'
	checks 2 --dialect openbsd --device absent "$vault"
	says "cannot read the device file"
}

run_tests
