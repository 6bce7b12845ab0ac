/* The PCI half of horn, a network driver.  Defining BUGS gives it one. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/device.h>

#include <dev/ic/hn100var.h>
#include <dev/pci/pcivar.h>

static int
horn_pci_match(device_t parent, cfdata_t cf, void *aux)
{
	const struct pci_attach_args *pa = aux;

	return PCI_VENDOR(pa->pa_id) == 0x1234 &&
	    PCI_PRODUCT(pa->pa_id) == 0x000c;
}

static void
horn_pci_attach(device_t parent, device_t self, void *aux)
{
	struct horn_softc *sc = device_private(self);

	KASSERT(device_properties(self) != NULL);
	sc->dev = self;
	sc->dmat = ((struct pci_attach_args *)aux)->pa_dmat;
	horn_attach(sc);
#ifdef BUGS
	sc->ifnet.if_stop = NULL;
#endif
	pmf_device_register(self, NULL, NULL);
	pmf_class_network_register(self, &sc->ifnet);
}

static int
horn_pci_detach(device_t self, int flags)
{
	pmf_device_deregister(self);
	horn_detach(device_private(self));
	return 0;
}

CFATTACH_DECL_NEW(horn_pci, sizeof(struct horn_softc), horn_pci_match,
    horn_pci_attach, horn_pci_detach, NULL);
