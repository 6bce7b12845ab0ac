# Whose fault it is when a request fails inside the tree's own code.
. "$TESTS/check/harness.sh"

# driver BODY: the pump, with this at the start of its attach.
driver() {
	sed "s/^\tsc->sc_pc = pa->pa_pc;/$1\n&/" >sys/dev/pci/pump.c <<-EOF
	#define nitems(a) (sizeof(a) / sizeof((a)[0]))
	struct crate;
	struct crate *crate_get(void);
	void crate_put(struct crate *);
	int crate_register(void);
	$(patch -s -o - "$TESTS/../examples/pump/pump.c" \
	    "$TESTS/../examples/pump/fix.diff")
	EOF
}

test_only_the_drivers_own_leak_is_counted() {
	needs patch
	cp -R "${MALLOC9%/*}/tests/tree/openbsd/pci" sys
	cat >sys/net/crate.c <<-EOF
	#include <sys/param.h>
	#include <sys/systm.h>
	#include <sys/malloc.h>
	struct crate { char bytes[24]; };
	struct crate *
	crate_get(void) { return malloc(24, M_TEMP, M_NOWAIT); }
	void
	crate_put(struct crate *c) { free(c, M_TEMP, 24); }
	int
	crate_register(void)
	{
		void *a = malloc(8, M_TEMP, M_WAITOK);
		void *b = malloc(8, M_TEMP, M_NOWAIT);

		if (b == NULL)
			return 1;
		free(a, M_TEMP, 8);
		free(b, M_TEMP, 8);
		return 0;
	}
	EOF
	driver 'crate_register();'
	checks 0 --tree sys dev/pci/pump.c
	says "the kernel's own code has a leak"
	driver 'struct crate *c[2]; \
	    for (int i = 0; i < 2; i++) if (!(c[i] = crate_get())) return; \
	    crate_put(c[0]); crate_put(c[1]);'
	checks 1 --tree sys dev/pci/pump.c
	says "$(line_of 'c[i] = crate_get' sys/dev/pci/pump.c)"
}

run_tests
