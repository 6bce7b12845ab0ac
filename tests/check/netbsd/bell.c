/* A PCI driver that has one of every resource, and any one bug on request. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/bus.h>
#include <sys/conf.h>
#include <sys/device.h>
#include <sys/kmem.h>
#include <sys/rndsource.h>
#include <sys/sysctl.h>

#include <dev/firmload.h>
#include <dev/pci/pcivar.h>
#include <dev/sysmon/sysmonvar.h>

#include "bell.h"

#ifdef NO_IOCONF
extern struct cfdriver bell_cd;
#else
#include "ioconf.h"
#endif

#ifndef BUG
#define BUG NO_BUG
#endif

static int bell_bug = BUG;

#define HAS(resource, mistake) (bell_bug == (resource) + (mistake))

/* Release a resource once, or as many times as the bug says. */
#define RELEASE(resource, call)                                                \
	for (int n = HAS(resource, LEAKED) - HAS(resource, TWICE); n < 1; n++) \
	(call)

static int
bell_match(device_t parent, cfdata_t cf, void *aux)
{
	static const struct device_compatible_entry ids[] = {
		{ .id = PCI_ID_CODE(0x1234, 0x0009) }, PCI_COMPAT_EOL
	};

	return pci_compatible_match(aux, ids);
}

static int
bell_intr(void *arg)
{
	struct bell_softc *sc = arg;

	bus_space_write_4(sc->iot, sc->ioh,
	    HAS(REGISTERS, OVERRUN) ? BELL_REGISTERS : BELL_ACK, 1);
	bus_dmamap_sync(sc->dmat, sc->map, HAS(MAP, OVERRUN), BELL_RING,
	    BUS_DMASYNC_POSTREAD);
	sc->rings.ev_count++;
	return 1;
}

static int
bell_get_ring(struct bell_softc *sc, const struct pci_attach_args *pa)
{
	int count;

	if (bus_dmatag_subregion(
		pa->pa_dmat64, 0, __BITS(0, 39), &sc->dmat, BUS_DMA_NOWAIT) ||
	    bus_dmamap_create(sc->dmat, 2 * BELL_RING, 1, 2 * BELL_RING, 0,
		BUS_DMA_NOWAIT, &sc->map))
		return ENOMEM;
	if (bus_dmamem_alloc(sc->dmat, BELL_RING, 0, 0, &sc->seg, 1, &count,
		BUS_DMA_WAITOK)) {
		bus_dmamap_destroy(sc->dmat, sc->map);
		if (!HAS(MAP, STALE_AFTER_FAILURE))
			sc->map = NULL;
		return ENOMEM;
	}
	return bus_dmamem_map(sc->dmat, &sc->seg, 1, BELL_RING, &sc->ring,
		   BUS_DMA_NOWAIT) ||
	    bus_dmamap_load(sc->dmat, sc->map, sc->ring,
		BELL_RING + HAS(MEMORY, OVERRUN), NULL, BUS_DMA_NOWAIT);
}

static void
bell_load_firmware(device_t self)
{
	struct bell_softc *sc = device_private(self);
	firmware_handle_t file;
	uint8_t *image;

	if (firmware_open("bell", "peal", &file) != 0)
		return;
	image = firmware_malloc(BELL_TUNE);
	if (firmware_read(file, 0, image, BELL_TUNE + HAS(IMAGE, OVERRUN)) == 0)
		bus_space_write_multi_1(
		    sc->iot, sc->ioh, BELL_LOAD, image, BELL_TUNE);
	sc->firmware_size = firmware_get_size(file);
	RELEASE(FIRMWARE, firmware_close(file));
	if (HAS(FIRMWARE, USED_LATE))
		firmware_get_size(file);
	RELEASE(IMAGE, firmware_free(image, BELL_TUNE));
}

static void
bell_refresh(struct sysmon_envsys *sme, envsys_data_t *sensor)
{
	const struct bell_softc *sc = sme->sme_cookie;

	sensor->value_cur = bus_space_read_2(sc->iot, sc->ioh, BELL_HEAT);
}

static void
bell_louder(device_t self)
{
	((struct bell_softc *)device_private(self))->volume++;
}

static bool
bell_resume(device_t self, const pmf_qual_t *q)
{
	if (HAS(TUNE, LEAKED_AT_RESUME))
		kmem_alloc(BELL_TUNE, KM_SLEEP);
	return true;
}

static void
bell_publish(struct bell_softc *sc)
{
	const char *name = device_xname(sc->dev);
	const struct sysctlnode *node;

	sc->is_published = true;
	rnd_attach_source(
	    &sc->entropy, name, RND_TYPE_UNKNOWN, RND_FLAG_DEFAULT);
	sc->sensors = sysmon_envsys_create();
	sc->sensors->sme_name = name;
	sc->sensors->sme_cookie = sc;
	sc->sensors->sme_refresh = bell_refresh;
	strlcpy(sc->sensor.desc, "clapper", sizeof(sc->sensor.desc));
	sysmon_envsys_sensor_attach(sc->sensors, &sc->sensor);
	sysmon_envsys_register(sc->sensors);
	sc->watchdog.smw_name = name;
	sysmon_wdog_register(&sc->watchdog);
	sysctl_createv(&sc->log, 0, NULL, &node, 0, CTLTYPE_NODE, name, NULL,
	    NULL, 0, NULL, 0, CTL_HW, CTL_CREATE, CTL_EOL);
	sysctl_createv(&sc->log, 0, &node, NULL, CTLFLAG_READWRITE, CTLTYPE_INT,
	    "volume", NULL, NULL, 0, &sc->volume, 0, CTL_CREATE, CTL_EOL);
	pmf_device_register(sc->dev, NULL, bell_resume);
	pmf_event_register(sc->dev, PMFE_AUDIO_VOLUME_UP, bell_louder, true);
	sc->child = config_found(sc->dev, NULL, NULL, CFARGS(.iattr = "rope"));
	config_mountroot(sc->dev, bell_load_firmware);
}

static void
bell_attach(device_t parent, device_t self, void *aux)
{
	struct bell_softc *sc = device_private(self);
	const struct pci_attach_args *pa = aux;

	sc->dev = self;
	sc->pc = pa->pa_pc;
	pci_aprint_devinfo(pa, NULL);
	evcnt_attach_dynamic(
	    &sc->rings, EVCNT_TYPE_INTR, NULL, device_xname(self), "rings");
	if (pci_mapreg_submap(pa, PCI_BAR0, PCI_MAPREG_TYPE_MEM, 0,
		BELL_REGISTERS, 0, &sc->iot, &sc->ioh, NULL, &sc->ios) != 0 ||
	    bus_space_read_4(sc->iot, sc->ioh, BELL_ID) != BELL_MAGIC ||
	    bell_get_ring(sc, pa) != 0 ||
	    pci_intr_alloc(pa, &sc->vectors, NULL, PCI_INTR_TYPE_MSI) != 0)
		return;
	sc->ih =
	    pci_intr_establish(sc->pc, sc->vectors[0], IPL_VM, bell_intr, sc);
	if (sc->ih != NULL)
		bell_publish(sc);
}

static void
bell_withdraw(struct bell_softc *sc)
{
	RELEASE(CHILD, config_detach(sc->child, DETACH_FORCE));
	if (HAS(CHILD, USED_LATE))
		device_unit(sc->child);
	RELEASE(EVENTS,
	    pmf_event_deregister(
		sc->dev, PMFE_AUDIO_VOLUME_UP, bell_louder, true));
	RELEASE(POWER, pmf_device_deregister(sc->dev));
	RELEASE(KNOBS, sysctl_teardown(&sc->log));
	RELEASE(WATCHDOG, sysmon_wdog_unregister(&sc->watchdog));
	RELEASE(SENSORS, sysmon_envsys_unregister(sc->sensors));
	if (HAS(SENSORS, USED_LATE))
		sysmon_envsys_sensor_detach(sc->sensors, &sc->sensor);
	RELEASE(ENTROPY, rnd_detach_source(&sc->entropy));
}

static void
bell_put_ring(struct bell_softc *sc)
{
	if (sc->ring != NULL)
		RELEASE(KVA, bus_dmamem_unmap(sc->dmat, sc->ring, BELL_RING));
	RELEASE(MEMORY, bus_dmamem_free(sc->dmat, &sc->seg, 1));
	if (HAS(MEMORY, USED_LATE))
		bus_dmamap_load(sc->dmat, sc->map, sc->ring, 1, NULL, 0);
	bus_dmamap_unload(sc->dmat, sc->map);
	RELEASE(MAP, bus_dmamap_destroy(sc->dmat, sc->map));
	if (HAS(MAP, USED_LATE))
		bus_dmamap_unload(sc->dmat, sc->map);
}

static int
bell_detach(device_t self, int flags)
{
	struct bell_softc *sc = device_private(self);

	vdevgone(0, device_unit(self), device_unit(self), 0);
	if (sc->is_published)
		bell_withdraw(sc);
	if (sc->ih != NULL)
		RELEASE(HANDLER, pci_intr_disestablish(sc->pc, sc->ih));
	RELEASE(VECTORS, pci_intr_release(sc->pc, sc->vectors, 1));
	if (sc->map != NULL)
		bell_put_ring(sc);
	if (sc->dmat != NULL)
		RELEASE(TAG, bus_dmatag_destroy(sc->dmat));
	if (sc->ios != 0)
		RELEASE(REGISTERS, bus_space_unmap(sc->iot, sc->ioh, sc->ios));
	if (HAS(REGISTERS, USED_LATE))
		bus_space_write_4(sc->iot, sc->ioh, BELL_ACK, 0);
	RELEASE(COUNTER, evcnt_detach(&sc->rings));
	return 0;
}

static int
bell_open(dev_t dev, int flags, int mode, struct lwp *l)
{
	struct bell_softc *sc = device_lookup_private(&bell_cd, minor(dev));

	if (sc == NULL || !sc->is_published)
		return ENXIO;
	sc->tune = kmem_zalloc(BELL_TUNE, KM_NOSLEEP);
	return sc->tune != NULL ? 0 : ENOMEM;
}

static int
bell_close(dev_t dev, int flags, int mode, struct lwp *l)
{
	struct bell_softc *sc = device_lookup_private(&bell_cd, minor(dev));

	RELEASE(TUNE, kmem_free(sc->tune, BELL_TUNE));
	return 0;
}

static int
bell_write(dev_t dev, struct uio *uio, int flags)
{
	struct bell_softc *sc = device_lookup_private(&bell_cd, minor(dev));

	return uiomove(
	    sc->tune, HAS(TUNE, OVERRUN) ? uio->uio_resid : BELL_TUNE, uio);
}

const struct cdevsw bell_cdevsw = { .d_open = bell_open,
	.d_close = bell_close,
	.d_read = noread,
	.d_write = bell_write,
	.d_ioctl = noioctl,
	.d_flag = D_OTHER };

CFATTACH_DECL_NEW(bell, sizeof(struct bell_softc), bell_match, bell_attach,
    bell_detach, NULL);
