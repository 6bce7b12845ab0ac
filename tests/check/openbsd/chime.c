/*
 * A PCI driver that holds one resource of every kind.  Its error paths are
 * correct, but for the one bug that chime_bug names.
 */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/conf.h>
#include <sys/device.h>
#include <sys/malloc.h>
#include <sys/sensors.h>
#include <sys/vnode.h>

#include <dev/pci/pcivar.h>

#include "chime.h"

#ifndef BUG
#define BUG NO_BUG
#endif

#define HAS(bug) (chime_bug == (bug))

/* Release something once, unless that is to be forgotten or repeated. */
#define RELEASE(what, call)              \
	do {                             \
		if (!HAS(what##_LEAKED)) \
			call;            \
		if (HAS(what##_TWICE))   \
			call;            \
	} while (0)

enum chime_bug chime_bug = BUG;

cdev_decl(chime);

struct cfdriver chime_cd = { .cd_name = "chime", .cd_class = DV_DULL };

static const struct pci_matchid chime_ids[] = { { 0x1234, 0x0009 } };

static int
chime_match(struct device *parent, void *match, void *aux)
{
	return pci_matchbyid(aux, chime_ids, nitems(chime_ids));
}

static int
chime_intr(void *arg)
{
	struct chime_softc *sc = arg;

	sc->interrupts++;
	bus_space_write_4(sc->iot, sc->ioh, CHIME_ACK, 1);
	softintr_schedule(sc->soft);
	return 1;
}

static void
chime_soft(void *arg)
{
	((struct chime_softc *)arg)->soft_interrupts++;
}

static void
chime_refresh(void *arg)
{
	struct chime_softc *sc = arg;

	sc->sensor.value = bus_space_read_4(sc->iot, sc->ioh, CHIME_HEAT);
}

static void
chime_mountroot(struct device *self)
{
	struct chime_softc *sc = (struct chime_softc *)self;
	u_char *image;

	if (loadfirmware("chime", &image, &sc->firmware_size) != 0)
		return;
	bus_space_write_multi_1(sc->iot, sc->ioh, CHIME_LOAD,
	    image + sc->firmware_size - 4, HAS(FIRMWARE_OVERRUN) ? 5 : 4);
	RELEASE(FIRMWARE, free(image, M_DEVBUF, sc->firmware_size));
}

static int
chime_ring_alloc(struct chime_softc *sc)
{
	int count;

	if (bus_dmamap_create(sc->dmat, CHIME_RING, 1, CHIME_RING, 0,
		BUS_DMA_NOWAIT, &sc->map) != 0)
		return 1;
	if (bus_dmamem_alloc(sc->dmat, CHIME_RING, 0, 0, &sc->seg, 1, &count,
		BUS_DMA_NOWAIT) != 0)
		goto destroy;
	if (bus_dmamem_map(sc->dmat, &sc->seg, 1, CHIME_RING, &sc->ring,
		BUS_DMA_NOWAIT) != 0)
		goto release;
	if (bus_dmamap_load(sc->dmat, sc->map, sc->ring + HAS(MEMORY_OVERRUN),
		CHIME_RING, NULL, BUS_DMA_NOWAIT) == 0)
		return 0;
	bus_dmamem_unmap(sc->dmat, sc->ring, CHIME_RING);
release:
	bus_dmamem_free(sc->dmat, &sc->seg, 1);
destroy:
	bus_dmamap_destroy(sc->dmat, sc->map);
	if (!HAS(STALE_MAP_AFTER_FAILURE))
		sc->map = NULL;
	return 1;
}

static void
chime_ring_free(struct chime_softc *sc)
{
	bus_dmamap_sync(sc->dmat, sc->map, HAS(MAP_OVERRUN), CHIME_RING,
	    BUS_DMASYNC_POSTREAD);
	bus_dmamap_unload(sc->dmat, sc->map);
	RELEASE(KVA, bus_dmamem_unmap(sc->dmat, sc->ring, CHIME_RING));
	RELEASE(MEMORY, bus_dmamem_free(sc->dmat, &sc->seg, 1));
	if (HAS(MEMORY_USED_LATE))
		bus_dmamap_load(sc->dmat, sc->map, sc->ring, 1, NULL, 0);
	RELEASE(MAP, bus_dmamap_destroy(sc->dmat, sc->map));
	if (HAS(MAP_USED_LATE))
		bus_dmamap_unload(sc->dmat, sc->map);
}

static void
chime_attach(struct device *parent, struct device *self, void *aux)
{
	struct chime_softc *sc = (struct chime_softc *)self;
	struct pci_attach_args *pa = aux;
	pci_intr_handle_t handle;

	sc->pc = pa->pa_pc;
	sc->dmat = pa->pa_dmat;
	if (pci_mapreg_map(pa, PCI_MAPREG_START, PCI_MAPREG_TYPE_MEM, 0,
		&sc->iot, &sc->ioh, NULL, &sc->ios, CHIME_REGISTERS) != 0)
		return;
	if (bus_space_read_4(sc->iot, sc->ioh, CHIME_ID) != CHIME_MAGIC ||
	    chime_ring_alloc(sc) != 0)
		return;
	if (HAS(REGISTERS_OVERRUN))
		bus_space_write_4(sc->iot, sc->ioh, CHIME_REGISTERS, 0);
	if ((sc->soft = softintr_establish(IPL_SOFTNET, chime_soft, sc)) ==
	    NULL)
		return;
	if (pci_intr_map_msi(pa, &handle) != 0 &&
	    pci_intr_map(pa, &handle) != 0)
		return;
	sc->ih = pci_intr_establish(
	    sc->pc, handle, IPL_BIO, chime_intr, sc, self->dv_xname);
	if (sc->ih == NULL)
		return;
	if ((sc->task = sensor_task_register(sc, chime_refresh, 5)) == NULL)
		return;
	printf(": %s\n", pci_intr_string(sc->pc, handle));
	sensor_attach(&sc->sensors, &sc->sensor);
	sensordev_install(&sc->sensors);
	sc->child = config_found(self, NULL, NULL);
	config_mountroot(self, chime_mountroot);
}

static int
chime_detach(struct device *self, int flags)
{
	struct chime_softc *sc = (struct chime_softc *)self;

	vdevgone(0, self->dv_unit, self->dv_unit, 0);
	if (sc->child != NULL) {
		RELEASE(CHILD, config_detach(sc->child, flags));
		if (HAS(CHILD_USED_LATE))
			config_deactivate(sc->child);
		RELEASE(SENSORS, sensordev_deinstall(&sc->sensors));
		sensor_detach(&sc->sensors, &sc->sensor);
		if (HAS(SENSOR_TWICE))
			sensor_detach(&sc->sensors, &sc->sensor);
		RELEASE(TASK, sensor_task_unregister(sc->task));
	}
	if (sc->ih != NULL)
		RELEASE(HANDLER, pci_intr_disestablish(sc->pc, sc->ih));
	if (HAS(HANDLER_USED_LATE))
		intr_barrier(sc->ih);
	if (sc->soft != NULL)
		RELEASE(SOFT, softintr_disestablish(sc->soft));
	if (HAS(SOFT_USED_LATE))
		softintr_schedule(sc->soft);
	if (sc->map != NULL)
		chime_ring_free(sc);
	if (sc->ios != 0)
		RELEASE(REGISTERS, bus_space_unmap(sc->iot, sc->ioh, sc->ios));
	if (HAS(REGISTERS_USED_LATE))
		bus_space_write_4(sc->iot, sc->ioh, CHIME_ACK, 0);
	return 0;
}

static int
chime_activate(struct device *self, int act)
{
	if (act == DVACT_RESUME && HAS(LEAK_AT_RESUME))
		(void)malloc(8, M_DEVBUF, M_NOWAIT);
	return config_activate_children(self, act);
}

const struct cfattach chime_ca = { sizeof(struct chime_softc), chime_match,
	chime_attach, chime_detach, chime_activate };

int
chimeopen(dev_t dev, int flags, int mode, struct proc *p)
{
	struct chime_softc *sc =
	    (struct chime_softc *)device_lookup(&chime_cd, (int)minor(dev));

	if (sc == NULL)
		return ENXIO;
	sc->tune = malloc(CHIME_TUNE, M_DEVBUF, M_WAITOK | M_ZERO);
	device_unref(&sc->dev);
	return 0;
}

int
chimewrite(dev_t dev, struct uio *uio, int flags)
{
	struct chime_softc *sc = chime_cd.cd_devs[minor(dev)];

	return uiomove(
	    sc->tune, HAS(WRITE_OVERRUN) ? uio->uio_resid : CHIME_TUNE, uio);
}

int
chimeclose(dev_t dev, int flags, int mode, struct proc *p)
{
	struct chime_softc *sc = chime_cd.cd_devs[minor(dev)];

	free(sc->tune, M_DEVBUF, CHIME_TUNE);
	return 0;
}
