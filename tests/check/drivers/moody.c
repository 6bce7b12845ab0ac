/* A small driver with one quirk at a time, which -DQUIRK= chooses. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/device.h>
#include <sys/malloc.h>

#include <dev/pci/pcivar.h>

enum quirk {
	NONE,
	TWO_BUGS,
	TRUSTS_DIVISOR,
	CRASHES_IN_DETACH,
	CRASHES_IF_INTERRUPTED,
	NEEDS_EXTRA_FOR_A_CAUSE,
	NEEDS_EXTRA_ALWAYS,
	SLEEPS_IF_FULL,
	WAITS_IF_SHORT,
	WAITS_AT_RESUME,
	SPINS,
	NEVER_CONTENT,
	NO_DETACH,
	NO_DETACH_AND_LEAKS,
	SHARES_A_TABLE,
	FORGETS_ITS_TABLE,
	MANY_BUFFERS
};

#ifndef QUIRK
#define QUIRK NONE
#endif

#define BUFFERS (QUIRK == MANY_BUFFERS ? 300 : 2)

struct moody_softc {
	struct device dev;
	bus_space_tag_t iot;
	bus_space_handle_t ioh;
	bus_size_t ios;
	pci_chipset_tag_t pc;
	void *ih;
	char *buffers[BUFFERS];
	uint32_t *missing;
	char *extra; /* that attach goes on without */
	uint32_t rate;
};

static void *table;

static int
moody_match(struct device *parent, void *match, void *aux)
{
	return ((struct pci_attach_args *)aux)->pa_id == 0x0badf00d;
}

static int
moody_intr(void *arg)
{
	struct moody_softc *sc = arg;
	uint32_t status;

	if (QUIRK == CRASHES_IF_INTERRUPTED)
		*sc->missing = bus_space_read_4(sc->iot, sc->ioh, 8);
	if (QUIRK == NEEDS_EXTRA_ALWAYS)
		*sc->extra = 0;
	status = bus_space_read_4(sc->iot, sc->ioh, 4);
	if (status == 0xffffffff || (status & 1) == 0)
		return 0;
	if (QUIRK == NEEDS_EXTRA_FOR_A_CAUSE)
		*sc->extra = 1;
	free(malloc(8, M_TEMP, /* the sleep */
		 QUIRK == SLEEPS_IF_FULL ? M_WAITOK : M_NOWAIT),
	    M_TEMP, 8);
	return 1;
}

static void
moody_release(struct moody_softc *sc)
{
	if (sc->ih != NULL)
		pci_intr_disestablish(sc->pc, sc->ih);
	for (size_t i = 0; i < BUFFERS; i++) {
		free(sc->buffers[i], M_DEVBUF, 16); /* the release */
		sc->buffers[i] = NULL;
	}
	if (sc->ios != 0)
		bus_space_unmap(sc->iot, sc->ioh, sc->ios);
	sc->ih = NULL;
	sc->ios = 0;
}

static void
moody_attach(struct device *parent, struct device *self, void *aux)
{
	struct moody_softc *sc = (struct moody_softc *)self;
	struct pci_attach_args *pa = aux;
	pci_intr_handle_t handle;

	if (pci_mapreg_map(pa, PCI_MAPREG_START, PCI_MAPREG_TYPE_MEM, 0,
		&sc->iot, &sc->ioh, NULL, &sc->ios, 0) != 0)
		return;
	sc->rate = bus_space_read_4(sc->iot, sc->ioh, 0);
	if (QUIRK == TRUSTS_DIVISOR)
		sc->rate = 48000 / sc->rate; /* the division */
	while (QUIRK == SPINS && sc->missing == NULL)
		continue;
	if (QUIRK == NEVER_CONTENT && sc->missing == NULL) {
		printf(": not today\n"); /* gives up */
		goto fail;
	}
	if ((QUIRK == SHARES_A_TABLE && table == NULL) ||
	    QUIRK == FORGETS_ITS_TABLE)
		table = malloc(32, M_DEVBUF, M_WAITOK); /* the table */
	for (size_t i = 0; i < BUFFERS; i++) {
		sc->buffers[i] = malloc(16, M_DEVBUF, M_NOWAIT); /* a buffer */
		if (sc->buffers[i] != NULL)
			continue;
		if (QUIRK == TWO_BUGS || QUIRK == NO_DETACH_AND_LEAKS)
			sc->buffers[0] = NULL;
		goto fail;
	}
	sc->pc = pa->pa_pc;
	if (pci_intr_map(pa, &handle) != 0 ||
	    (sc->ih = pci_intr_establish(sc->pc, handle, IPL_BIO, moody_intr,
		 sc, self->dv_xname)) == NULL) {
		if (QUIRK == TWO_BUGS)
			free(sc->buffers[1], M_DEVBUF, 16);
		goto fail;
	}
	if (QUIRK == NEEDS_EXTRA_FOR_A_CAUSE || QUIRK == NEEDS_EXTRA_ALWAYS)
		sc->extra = malloc(1, M_DEVBUF, M_NOWAIT);
	printf("\n");
	return;
fail:
	moody_release(sc);
}

static int
moody_detach(struct device *self, int flags)
{
	struct moody_softc *sc = (struct moody_softc *)self;

	if (QUIRK == CRASHES_IN_DETACH && sc->ih != NULL)
		*sc->missing = 0; /* the crash */
	if (QUIRK == WAITS_IF_SHORT && sc->ih == NULL)
		tsleep_nsec(self, PRIBIO, "short", INFSLP); /* the hang */
	free(sc->extra, M_DEVBUF, 1);
	moody_release(sc);
	return 0;
}

static int
moody_activate(struct device *self, int act)
{
	if (QUIRK == WAITS_AT_RESUME && act == DVACT_WAKEUP)
		tsleep_nsec(self, PRIBIO, "moody", INFSLP); /* the wait */
	return 0;
}

const struct cfattach moody_ca = { sizeof(struct moody_softc), moody_match,
	moody_attach,
	QUIRK == NO_DETACH || QUIRK == NO_DETACH_AND_LEAKS ? NULL :
							     moody_detach,
	moody_activate };

struct cfdriver moody_cd = { .cd_name = "moody", .cd_class = DV_DULL };
