/*
 * An OpenBSD driver for an imaginary PCI pump.  It works, but has three bugs
 * that show only when attach fails; fix.diff mends them.
 */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/device.h>
#include <sys/malloc.h>
#include <sys/timeout.h>

#include <dev/pci/pcivar.h>

#define PUMP_CHIP     0x00
#define PUMP_CHIP_ID  0x504d5031
#define PUMP_STATUS   0x04
#define PUMP_STROKE   0x0001
#define PUMP_PRESSURE 0x08

#define PUMP_LOG_SIZE 256

struct pump_softc {
	struct device sc_dev;
	pci_chipset_tag_t sc_pc;
	bus_space_tag_t sc_iot;
	bus_space_handle_t sc_ioh;
	bus_size_t sc_ios;
	bus_dma_tag_t sc_dmat;
	bus_dmamap_t sc_map;
	void *sc_ih;
	struct timeout sc_tick;
	uint8_t *sc_log;
	uint8_t sc_strokes;
};

static const struct pci_matchid pump_devices[] = { { 0x1234, 0x5ec0 } };

static int
pump_match(struct device *parent, void *match, void *aux)
{
	return pci_matchbyid(aux, pump_devices, nitems(pump_devices));
}

static int
pump_intr(void *arg)
{
	struct pump_softc *sc = arg;

	if ((bus_space_read_4(sc->sc_iot, sc->sc_ioh, PUMP_STATUS) &
		PUMP_STROKE) == 0)
		return 0;
	sc->sc_strokes++;
	return 1;
}

static void
pump_tick(void *arg)
{
	struct pump_softc *sc = arg;

	sc->sc_log[sc->sc_strokes] =
	    bus_space_read_1(sc->sc_iot, sc->sc_ioh, PUMP_PRESSURE);
	timeout_add_sec(&sc->sc_tick, 1);
}

static void
pump_attach(struct device *parent, struct device *self, void *aux)
{
	struct pump_softc *sc = (struct pump_softc *)self;
	struct pci_attach_args *pa = aux;
	pci_intr_handle_t ih;

	sc->sc_pc = pa->pa_pc;
	sc->sc_dmat = pa->pa_dmat;
	timeout_set(&sc->sc_tick, pump_tick, sc);
	if (pci_mapreg_map(pa, PCI_MAPREG_START, PCI_MAPREG_TYPE_MEM, 0,
		&sc->sc_iot, &sc->sc_ioh, NULL, &sc->sc_ios, 0) != 0) {
		printf(": can't map registers\n");
		return;
	}
	if (bus_space_read_4(sc->sc_iot, sc->sc_ioh, PUMP_CHIP) !=
	    PUMP_CHIP_ID) {
		printf(": unknown chip\n");
		return;
	}
	sc->sc_log = malloc(PUMP_LOG_SIZE, M_DEVBUF, M_NOWAIT | M_ZERO);
	if (bus_dmamap_create(sc->sc_dmat, PUMP_LOG_SIZE, 1, PUMP_LOG_SIZE, 0,
		BUS_DMA_NOWAIT, &sc->sc_map) != 0) {
		printf(": can't create DMA map\n");
		sc->sc_log = NULL;
		return;
	}
	if (pci_intr_map(pa, &ih) != 0 ||
	    (sc->sc_ih = pci_intr_establish(sc->sc_pc, ih, IPL_BIO, pump_intr,
		 sc, self->dv_xname)) == NULL) {
		printf(": can't establish interrupt\n");
		bus_dmamap_destroy(sc->sc_dmat, sc->sc_map);
		return;
	}
	printf(": %s\n", pci_intr_string(sc->sc_pc, ih));
	timeout_add_sec(&sc->sc_tick, 1);
}

static int
pump_detach(struct device *self, int flags)
{
	struct pump_softc *sc = (struct pump_softc *)self;

	timeout_del_barrier(&sc->sc_tick);
	if (sc->sc_ih != NULL)
		pci_intr_disestablish(sc->sc_pc, sc->sc_ih);
	if (sc->sc_map != NULL)
		bus_dmamap_destroy(sc->sc_dmat, sc->sc_map);
	free(sc->sc_log, M_DEVBUF, PUMP_LOG_SIZE);
	if (sc->sc_ios != 0)
		bus_space_unmap(sc->sc_iot, sc->sc_ioh, sc->sc_ios);
	return 0;
}

const struct cfattach pump_ca = { sizeof(struct pump_softc), pump_match,
	pump_attach, pump_detach };

struct cfdriver pump_cd = { NULL, "pump", DV_DULL };
