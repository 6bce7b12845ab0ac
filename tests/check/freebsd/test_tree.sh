# Interfaces, cloners, MII and mbufs, which all need a tree.
. "$TESTS/check/harness.sh"

laid_out=${MALLOC9%/*}/tests/tree/freebsd/pci13
horn=dev/horn/if_horn.c
drum=net/if_drum.c

test_network_drivers_and_their_buggy_twins() {
	cp -R "$laid_out" sys
	checks 0 --tree sys $horn $drum
	holds '[.drivers[].attached] == [true, true] and .dialect == "freebsd"'
	for file in $horn $drum; do
		echo '#define BUGS' | cat - "$laid_out/$file" >"sys/$file"
	done
	checks 1 --tree sys $horn $drum
	holds '[.drivers[] | [.findings[].kind] | sort] ==
	    [["double-free", "leak"], ["leak"]]'
	says "$(line_of 'malloc(' sys/$horn)"
	says "$(line_of 'too soon' sys/$horn)"
	says "$(line_of 'mii_attach(' sys/$horn)"
	says "$(line_of 'malloc(' sys/$drum)"
}

test_cloner_that_a_sysinit_registers_is_used() {
	cp -R "$laid_out" sys
	printf '#define AT_BOOT\n#define BUGS\n' | cat - "$laid_out/$drum" >sys/$drum
	checks 1 --tree sys $drum
	says "$(line_of 'malloc(' sys/$drum)"
}

test_tree_of_9_is_checked_by_the_rules_of_9() {
	checks 0 --tree "${laid_out%13}9" $horn
	holds '.drivers[0].attached and .dialect == "freebsd-legacy"'
}

test_kernels_own_lock_that_nothing_made_is_a_gap() {
	cp -R "$laid_out" sys
	cat >sys/kern/tom.c <<-END
	#include <sys/param.h>
	#include <sys/lock.h>
	#include <sys/mutex.h>

	static struct mtx tom_lock;

	void
	tom_beat(void)
	{
		mtx_lock(&tom_lock);
	}
	END
	sed -i 's/^	if_attach(drum);/&\n	void tom_beat(void);\n	tom_beat();/' sys/$drum
	checks 0 --tree sys $drum
	says "at a lock of the kernel's that nothing has initialised"
	holds '.result == "incomplete"'
	cp sys/kern/tom.c own.c
	checks 1 --tree sys $drum "$PWD/own.c"
	says "never initialised"
}

test_what_the_kernel_loses_when_a_callback_fails_is_not_counted() {
	cp -R "$laid_out" sys
	cat >sys/kern/tom.c <<-END
	#include <sys/param.h>
	#include <sys/malloc.h>

	void
	tom_tune(void *(*skin_of)(void))
	{
		void *key = malloc(8, M_TEMP, M_WAITOK), *skin = skin_of();

		if (skin == NULL)
			return;
		free(skin, M_TEMP);
		free(key, M_TEMP);
	}
	END
	sed -i 's/^	if_attach(drum);/&\n	tom_tune(skin);/
	    s/^static struct ifnet .drum;/&\nvoid tom_tune(void *(*)(void));\
	    static void *skin(void) { return malloc(8, M_TEMP, M_NOWAIT); }/' sys/$drum
	checks 0 --tree sys $drum
	says "the kernel's own code has a leak when a request fails, at tom_tune"
	cp sys/kern/tom.c own.c
	checks 1 --tree sys $drum "$PWD/own.c"
	says own.c:7
}

run_tests
