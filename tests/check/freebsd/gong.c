/*
 * A PCI driver that holds one resource of every kind.  It is correct, but for
 * the one bug that gong_bug names.
 */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/bus.h>
#include <sys/conf.h>
#include <sys/firmware.h>
#include <sys/kernel.h>
#include <sys/malloc.h>
#include <sys/module.h>
#include <sys/rman.h>
#include <sys/sbuf.h>
#include <sys/sysctl.h>
#include <sys/uio.h>

#include <machine/bus.h>
#include <machine/resource.h>

#include <dev/pci/pcireg.h>
#include <dev/pci/pcivar.h>

#include "gong.h"

#ifndef BUG
#define BUG NO_BUG
#endif

#define HAS(bug) (gong_bug == (bug))

/* Release something once, unless it is to be forgotten, repeated or used. */
#define RELEASE(what, call, use)           \
	do {                               \
		if (!HAS(what##_LEAKED))   \
			call;              \
		if (HAS(what##_TWICE))     \
			call;              \
		if (HAS(what##_USED_LATE)) \
			use;               \
	} while (0)

enum gong_bug gong_bug = BUG;

static int
gong_read(struct cdev *node, struct uio *uio, int flags __unused)
{
	struct gong_softc *sc = node->si_drv1;

	return uiomove_frombuf(sc->text, sizeof(sc->text), uio);
}

static int
gong_write(struct cdev *node, struct uio *uio, int flags __unused)
{
	char *buffer = malloc(16, M_TEMP, M_WAITOK);
	const int error = uiomove(buffer, 16, uio);

	if (!HAS(LEAK_IN_WRITE))
		free(buffer, M_TEMP);
	if (HAS(NODE_DESTROYED_IN_WRITE))
		destroy_dev(node);
	return error;
}

static struct cdevsw gong_cdevsw = { .d_version = D_VERSION,
	.d_name = "gong",
	.d_read = gong_read,
	.d_write = gong_write };

static int
gong_filter(void *arg)
{
	struct gong_softc *sc = arg;

	bus_write_4(sc->registers, GONG_ACK, 1);
	return ++sc->filtered % 2 != 0 ? FILTER_SCHEDULE_THREAD :
					 FILTER_HANDLED;
}

static void
gong_intr(void *arg)
{
	((struct gong_softc *)arg)->handled++;
}

static void
gong_loaded(
    void *arg, bus_dma_segment_t *segments, int count __unused, int error)
{
	if (error == 0)
		*(bus_addr_t *)arg = segments[0].ds_addr;
}

static void
gong_late(void *arg)
{
	struct gong_softc *sc = arg;

	sc->firmware = firmware_get("gongfw");
	if (sc->firmware != NULL && HAS(FIRMWARE_OVERRUN))
		bus_write_region_1(sc->registers, 0,
		    (const char *)sc->firmware->data + sc->firmware->datasize -
			8,
		    16);
	if (!HAS(HOOK_LEAKED))
		config_intrhook_disestablish(&sc->hook);
	if (HAS(HOOK_TWICE))
		config_intrhook_disestablish(&sc->hook);
}

static void
gong_map(device_t dev)
{
	struct gong_softc *sc = device_get_softc(dev);
	int rid = PCIR_BAR(0);

	if (sc->registers == NULL)
		sc->registers = bus_alloc_resource_any(
		    dev, SYS_RES_MEMORY, &rid, RF_ACTIVE);
}

static int
gong_probe(device_t dev)
{
	static const struct pci_device_table ids[] = { { PCI_DEV(
	    0x1234, 0x0009) } };

	if (PCI_MATCH(dev, ids) == NULL)
		return ENXIO;
	device_set_desc(dev, "Gong");
	if (HAS(PROBE_KEEPS_REGISTERS)) {
		gong_map(dev);
		return BUS_PROBE_SPECIFIC;
	}
	return BUS_PROBE_DEFAULT;
}

static int
gong_dma_alloc(struct gong_softc *sc)
{
	int error = bus_dma_tag_create(bus_get_dma_tag(sc->dev), 16, 0,
	    BUS_SPACE_MAXADDR_32BIT, BUS_SPACE_MAXADDR, NULL, NULL, PAGE_SIZE,
	    1, PAGE_SIZE, 0, NULL, NULL, &sc->tag);

	if (error != 0 ||
	    (error = bus_dmamap_create(sc->tag, 0, &sc->map)) != 0 ||
	    (error = bus_dmamem_alloc(sc->tag, (void **)&sc->ring,
		 BUS_DMA_NOWAIT, &sc->ring_map)) != 0)
		return error;
	return bus_dmamap_load(sc->tag, sc->map, sc->ring,
	    PAGE_SIZE + HAS(MEMORY_OVERRUN), gong_loaded, &sc->ring_address,
	    BUS_DMA_NOWAIT);
}

static void
gong_dma_free(struct gong_softc *sc)
{
	if (sc->ring != NULL)
		RELEASE(MEMORY,
		    bus_dmamem_free(sc->tag, sc->ring, sc->ring_map),
		    bus_dmamap_load(sc->tag, sc->map, sc->ring, 1, gong_loaded,
			&sc->ring_address, 0));
	if (sc->map != NULL)
		RELEASE(MAP, bus_dmamap_destroy(sc->tag, sc->map),
		    bus_dmamap_sync(sc->tag, sc->map, BUS_DMASYNC_POSTREAD));
	if (sc->tag != NULL)
		RELEASE(TAG, bus_dma_tag_destroy(sc->tag),
		    bus_dmamap_create(sc->tag, 0, &sc->map));
}

static int
gong_intr_alloc(struct gong_softc *sc)
{
	int count = 1;

	sc->irq_rid = pci_alloc_msi(sc->dev, &count) == 0;
	sc->irq = bus_alloc_resource_any(
	    sc->dev, SYS_RES_IRQ, &sc->irq_rid, RF_ACTIVE | RF_SHAREABLE);
	if (sc->irq == NULL)
		return ENXIO;
	return bus_setup_intr(sc->dev, sc->irq, INTR_TYPE_MISC | INTR_MPSAFE,
	    gong_filter, gong_intr, sc, &sc->cookie);
}

static void
gong_intr_free(struct gong_softc *sc)
{
	if (sc->cookie != NULL)
		RELEASE(HANDLER,
		    bus_teardown_intr(sc->dev, sc->irq, sc->cookie), (void)0);
	if (sc->irq != NULL)
		RELEASE(IRQ,
		    bus_release_resource(
			sc->dev, SYS_RES_IRQ, sc->irq_rid, sc->irq),
		    rman_get_rid(sc->irq));
	if (!HAS(MSI_LEAKED))
		pci_release_msi(sc->dev);
}

static int
gong_detach(device_t dev)
{
	struct gong_softc *sc = device_get_softc(dev);

	if (sc->node != NULL)
		RELEASE(NODE, destroy_dev(sc->node), devtoname(sc->node));
	if (sc->leaf != NULL)
		RELEASE(SYSCTL, sysctl_remove_oid(sc->leaf, 1, 0), (void)0);
	if (sc->child != NULL)
		RELEASE(CHILD, device_delete_child(dev, sc->child),
		    device_get_unit(sc->child));
	if (sc->firmware != NULL)
		RELEASE(FIRMWARE, firmware_put(sc->firmware, FIRMWARE_UNLOAD),
		    bus_write_region_1(sc->registers, 0, sc->firmware, 1));
	gong_intr_free(sc);
	gong_dma_free(sc);
	RELEASE(REGISTERS,
	    bus_release_resource(dev, SYS_RES_MEMORY,
		PCIR_BAR(HAS(REGISTERS_WRONG_RID)), sc->registers),
	    bus_write_4(sc->registers, GONG_ACK, 0));
	return 0;
}

static int
gong_sysctl_status(struct sysctl_oid *oid __unused, void *arg,
    intmax_t number __unused, struct sysctl_req *req)
{
	struct sbuf *text = sbuf_new_for_sysctl(NULL, NULL, 8, req);
	int error;

	sbuf_printf(text, "%d interrupts", ((struct gong_softc *)arg)->handled);
	error = sbuf_finish(text);
	if (!HAS(LEAK_IN_SYSCTL))
		sbuf_delete(text);
	return error;
}

static void
gong_publish(struct gong_softc *sc)
{
	bus_generic_attach(sc->dev);
	SYSCTL_ADD_PROC(device_get_sysctl_ctx(sc->dev),
	    SYSCTL_CHILDREN(device_get_sysctl_tree(sc->dev)), OID_AUTO,
	    "status", CTLTYPE_STRING | CTLFLAG_RD, sc, 0, gong_sysctl_status,
	    "A", "Status");
	sc->leaf = SYSCTL_ADD_INT(NULL, SYSCTL_STATIC_CHILDREN(_hw), OID_AUTO,
	    "volume", CTLFLAG_RW, &sc->volume, 0, "Volume");
	sc->node = make_dev(&gong_cdevsw, 0, UID_ROOT, GID_WHEEL, 0600, "%s",
	    device_get_nameunit(sc->dev));
	sc->node->si_drv1 = sc;
	sc->hook =
	    (struct intr_config_hook){ .ich_func = gong_late, .ich_arg = sc };
	config_intrhook_establish(&sc->hook);
}

static int
gong_attach(device_t dev)
{
	struct gong_softc *sc = device_get_softc(dev);

	sc->dev = dev;
	pci_enable_busmaster(dev);
	gong_map(dev);
	if (sc->registers == NULL)
		return ENXIO;
	if (bus_read_4(sc->registers, GONG_SIGNATURE) != GONG_MAGIC ||
	    gong_dma_alloc(sc) != 0 || gong_intr_alloc(sc) != 0 ||
	    (sc->child = device_add_child(dev, "mallet", -1)) == NULL) {
		if (!HAS(NO_CLEANUP_AFTER_FAILURE))
			gong_detach(dev);
		return ENXIO;
	}
	bus_write_4(sc->registers,
	    HAS(REGISTERS_OVERRUN) ? rman_get_size(sc->registers) : GONG_RING,
	    sc->ring_address);
	if (HAS(SOFTC_OVERRUN))
		bus_read_region_1(
		    sc->registers, 0, sc->text, sizeof(sc->text) + 16);
	gong_publish(sc);
	return 0;
}

static int
gong_suspend(device_t dev)
{
	if (HAS(LEAK_IN_SUSPEND))
		malloc(24, M_DEVBUF, M_WAITOK);
	return bus_generic_suspend(dev);
}

static device_method_t gong_methods[] = { DEVMETHOD(device_probe, gong_probe),
	DEVMETHOD(device_attach, gong_attach),
	DEVMETHOD(device_detach, gong_detach),
	DEVMETHOD(device_suspend, gong_suspend),
	DEVMETHOD(device_resume, bus_generic_resume), DEVMETHOD_END };

static driver_t gong_driver = { "gong", gong_methods,
	sizeof(struct gong_softc) };
static devclass_t gong_devclass;

DRIVER_MODULE(gong, pci, gong_driver, gong_devclass, NULL, NULL);
