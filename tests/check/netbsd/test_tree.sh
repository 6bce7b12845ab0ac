# The machine against two trees.  One is in the shape of NetBSD 10, where
# config_found takes CFARGS, a device is opaque and devsw_detach returns nothing.
# The other is older, and has interfaces, cloners, MII and mbufs.
. "$TESTS/check/harness.sh"

laid_out=${MALLOC9%/*}/tests/tree/netbsd/pci

# The tree of tests/tree/netbsd, with the bundled headers of the machine.
make_tree() {
	headers=$TESTS/../include/kernel
	cp -RL "$TESTS/tree/netbsd/src" .
	sys=src/sys10
	ln -s "$headers" src/bundled
	sed 's|/[./]*include/kernel|/../bundled|' \
	    "$TESTS/tree/netbsd/$sys/conf/files" >$sys/conf/files
	for name in endian uio ioccom select selinfo; do
		: >$sys/sys/$name.h
	done
	cp "$here/sys10/device_if.h" $sys/sys
	mkdir $sys/kern
	cp "$here/sys10/subr_rope.c" $sys/kern
	echo 'device bell' >>$sys/conf/files
	echo '#include <sys/device_if.h>' >>$sys/sys/param.h
	sed 's/^int devsw_detach/void devsw_detach/' \
	    "$headers/netbsd/sys/conf.h" >$sys/sys/conf.h
	sed -e '/^struct device {/,/^};/d' -e '/^#define M9K_SIXTH/,/^$/d' \
	    "$headers/netbsd/sys/device.h" >$sys/sys/device.h
	{
		echo '#pragma once'
		sed -n '/^struct device {/,/^};/p' "$headers/netbsd/sys/device.h"
	} >$sys/sys/device_impl.h
	echo '#include <bsd/sys/queue.h>' | "${CC:-cc}" -E -dM - |
	    grep -E '^#define (TAILQ|QMD|QUEUE|TRASHIT|TRACEBUF)' \
	    >$sys/sys/queue.h
}

test_drivers_and_their_buggy_twins() {
	make_tree
	cp "$here/bell.c" "$here/bell.h" .
	checks 0 --tree $sys bell.c
	holds '.drivers[0] | .attached and .findings == []'
	echo '#define BUG CHILD + LEAKED' | cat - "$here/bell.c" >bell.c
	checks 1 --tree $sys bell.c
	says "$(line_of 'config_found(' bell.c)"

	# A failure that the kernel kept to itself is not the driver's fault.
	echo '#define HANG rope_hang' | cat - "$here/sys10/sexton.c" >sexton.c
	checks 0 --tree $sys sexton.c
	says "the kernel's own code has a fault"
	echo '#define HANG rope_try_to_hang' |
	    cat - "$here/sys10/sexton.c" >sexton.c
	checks 1 --tree $sys sexton.c
	says "malloc9: fault:"
}

# add_bugs FILE...: in a copy of the tree with a network.
add_bugs() {
	for file; do
		echo '#define BUGS' | cat - "$laid_out/sys/$file" >"sys/$file"
	done
}

test_network_drivers_and_their_buggy_twins() {
	pci=dev/pci/if_horn_pci.c ic=dev/ic/hn100.c cloner=net/if_drone.c
	cp -R "$laid_out/." .
	checks 0 --tree sys $pci $cloner
	holds '[.drivers[].attached] == [true, true]'
	holds ".drivers[0].sources | any(endswith(\"$ic\"))"

	add_bugs $ic $cloner
	checks 1 --tree sys $pci $cloner
	holds '[.drivers[] | [.findings[].kind]] ==
	    [["leak", "leak"], ["leak", "leak"]]'
	says "$(line_of 'm_gethdr(' sys/$ic)"
	says "$(line_of 'bus_dmamap_load_mbuf(' sys/$ic)"
	says "$(line_of 'mii_attach(' sys/$ic)"
	says "$(line_of 'kmem_alloc(QUEUE_SIZE' sys/$cloner)"
	says "$(line_of 'kmem_alloc(sizeof' sys/$cloner)"

	cp "$laid_out/sys/$ic" sys/$ic
	add_bugs $pci
	checks 1 --tree sys $pci
	says "has no if_stop"
	says "$(line_of 'pmf_class_network_register(' sys/$pci)"
}

run_tests
