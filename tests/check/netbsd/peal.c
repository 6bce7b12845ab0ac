/*
 * A card with two ports, which gives up on the second if it has no memory.  It
 * has no detach.  With ALONE, the first is not attached.  With TICKS, it leaves
 * a callout pending, and the kernel's function is its detach.
 */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/callout.h>
#include <sys/device.h>
#include <sys/kmem.h>

#include <dev/pci/pcivar.h>

struct peal_softc {
	void *shared, *second;
	callout_t callout;
};

static int
peal_match(device_t parent, cfdata_t cf, void *aux)
{
	return ((struct pci_attach_args *)aux)->pa_id == PCI_ID_CODE(0x1234, 8);
}

#ifdef TICKS
#define peal_detach config_detach_children

static void
peal_tick(void *softc)
{
	callout_schedule(&((struct peal_softc *)softc)->callout, 100);
}
#else
#define peal_detach NULL
#endif

static void
peal_attach(device_t parent, device_t self, void *aux)
{
	struct peal_softc *sc = device_private(self);

	sc->shared = kmem_alloc(64, KM_SLEEP);
#ifndef ALONE
	config_found(self, NULL, NULL, CFARGS_NONE);
#endif
	for (int i = 0; i < device_unit(self) + 4; i++)
		aprint_normal(".");
	if ((sc->second = kmem_alloc(32, KM_NOSLEEP)) == NULL) {
		aprint_error(": no second port\n");
		return;
	}
#ifdef TICKS
	callout_init(&sc->callout, 0);
	callout_reset(&sc->callout, 100, peal_tick, sc);
#endif
	config_found(self, NULL, NULL, CFARGS_NONE);
}

CFATTACH_DECL_NEW(peal, sizeof(struct peal_softc), peal_match, peal_attach,
    peal_detach, NULL);
