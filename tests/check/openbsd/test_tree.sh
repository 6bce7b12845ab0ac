# Interfaces, cloners, MII, mbufs and km_alloc, which all need a tree.
. "$TESTS/check/harness.sh"

# sys/ here, over the tree that tests/tree/openbsd has laid out.
make_tree() {
	headers=$TESTS/../include/kernel
	cp -R "${MALLOC9%/*}/tests/tree/openbsd/sys" "$here/sys" .
	cp -R "$headers/openbsd/dev" sys
	cp "$headers/openbsd/m9/bus_access.h" "$headers/common/m9/pcireg.h" sys/m9
	cp "$headers/openbsd/sys/device.h" "$headers/openbsd/sys/sensors.h" sys/sys
	cp "$headers/openbsd/machine/bus.h" sys/arch/amd64/include
	echo '#include <bsd/sys/queue.h>' | "${CC:-cc}" -E -dM - |
	    grep -E '^#define (S?LIST|TAILQ|QMD|QUEUE|TRASHIT|TRACEBUF)' \
	    >sys/borrowed/queue.h
}

test_network_drivers_and_their_buggy_twins() {
	make_tree
	checks 0 --tree sys dev/pci/if_bell.c net/if_echo.c
	holds '[.drivers[].attached] == [true, true]'
	for file in dev/pci/if_bell.c net/if_echo.c; do
		echo '#define BUGS' | cat - "$here/sys/$file" >"sys/$file"
	done
	checks 1 --tree sys dev/pci/if_bell.c net/if_echo.c
	holds '[.drivers[].findings[].kind] == ["leak", "leak", "leak"]'
	says "$(line_of 'km_alloc(' sys/dev/pci/if_bell.c)"
	says "$(line_of 'mii_attach(' sys/dev/pci/if_bell.c)"
	says "$(line_of 'malloc(' sys/net/if_echo.c)"
}

run_tests
