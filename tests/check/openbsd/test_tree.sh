# Interfaces, cloners, MII, mbufs and km_alloc, which all need a tree.
. "$TESTS/check/harness.sh"

laid_out=${MALLOC9%/*}/tests/tree/openbsd/pci

test_network_drivers_and_their_buggy_twins() {
	cp -R "$laid_out" sys
	checks 0 --tree sys dev/pci/if_bell.c net/if_echo.c
	holds '[.drivers[].attached] == [true, true]'
	for file in dev/pci/if_bell.c net/if_echo.c; do
		echo '#define BUGS' | cat - "$laid_out/$file" >"sys/$file"
	done
	checks 1 --tree sys dev/pci/if_bell.c net/if_echo.c
	holds '[.drivers[].findings[].kind] == ["leak", "leak", "leak"]'
	says "$(line_of 'km_alloc(' sys/dev/pci/if_bell.c)"
	says "$(line_of 'mii_attach(' sys/dev/pci/if_bell.c)"
	says "$(line_of 'malloc(' sys/net/if_echo.c)"
}

test_interface_is_suspended_while_it_is_up() {
	cp -R "$laid_out" sys
	echo '#define RESTARTS_UNSTOPPED' |
	    cat - "$laid_out/dev/pci/if_bell.c" >sys/dev/pci/if_bell.c
	checks 1 --tree sys dev/pci/if_bell.c
	holds '[.drivers[].findings[].kind] == ["leak"]'
	says "$(line_of 'km_alloc(' sys/dev/pci/if_bell.c)"
}

run_tests
