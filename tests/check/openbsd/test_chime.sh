# The steps that only malloc9 check takes.  openbsd/test_machine.c has a bug for
# each kind of resource.
. "$TESTS/check/harness.sh"

chime=$here/chime.c

test_correct_driver_is_clean() {
	checks 0 --dialect openbsd "$chime"
	holds '.drivers[0] | .attached and .findings == []'
}

test_map_left_by_a_failed_attach_is_named() {
	checks 1 --dialect openbsd -DBUG=STALE_MAP_AFTER_FAILURE "$chime"
	says "bus_dmamap_sync was given a DMA map that had been destroyed"
	says "$(line_of 'bus_dmamap_sync(' "$chime")"
}

test_leak_at_resume_is_named() {
	checks 1 --dialect openbsd -DBUG=LEAK_AT_RESUME "$chime"
	says "$(line_of '(void)malloc(8' "$chime")"
}

test_overrun_in_a_nodes_write_is_named() {
	checks 1 --dialect openbsd -DBUG=WRITE_OVERRUN "$chime"
	says "malloc9: overflow:"
	says chimewrite
}

# gcc gives the epilogue of such a function the line of its first return.
test_attach_that_falls_off_its_end_has_attached() {
	cat >plain.c <<-'END'
	#include <sys/param.h>
	#include <sys/systm.h>
	#include <dev/pci/pcivar.h>

	/* The search marks an id's bytes with 0xb3, 0xa7 and 0xc9. */
	static const struct pci_matchid ids[] = { { 0x1234, 0x01b3 },
		{ 0x1234, 0x02a7 }, { 0x1234, 0x03c9 } };

	static int
	match(struct device *parent, void *cf, void *aux)
	{
		return pci_matchbyid(aux, ids, nitems(ids));
	}

	static void
	attach(struct device *parent, struct device *self, void *aux)
	{
		pci_intr_handle_t handle;

		if (pci_intr_map_msi(aux, &handle) != 0) {
			printf(": no MSI\n");
			return;
		}
		printf(": ready\n");
	}

	const struct cfattach plain_ca = { sizeof(struct device), match, attach };
	END
	checks 0 --dialect openbsd plain.c
	holds '.drivers[0].attached'
}

test_driver_with_a_child_may_give_up_on_an_extra() {
	cat >parent.c <<-'END'
	#include <sys/param.h>
	#include <sys/systm.h>
	#include <dev/pci/pcivar.h>

	struct softc {
		struct device dev;
		char *ring, *extra;
	};

	static int
	match(struct device *parent, void *cf, void *aux)
	{
		return 1;
	}

	static void
	attach(struct device *parent, struct device *self, void *aux)
	{
		struct softc *sc = (struct softc *)self;

		sc->ring = malloc(8, M_DEVBUF, M_WAITOK);
		config_found(self, NULL, NULL);
		for (int i = 0; i < 4; i++)
			sc->ring[i] = 0;
		if ((sc->extra = malloc(8, M_DEVBUF, M_NOWAIT)) == NULL)
			return;
		printf(": ready\n");
	}

	const struct cfattach parent_ca = { sizeof(struct softc), match, attach };
	END
	checks 0 --dialect openbsd parent.c
	holds '.drivers[0].runs > 0'
}

run_tests
