/* A network driver.  With BUGS defined it has two. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/bus.h>
#include <sys/malloc.h>
#include <sys/mbuf.h>
#include <sys/rman.h>
#include <sys/sockio.h>

#include <net/if.h>
#include <net/if_var.h>
#include <net/if_media.h>

#include <dev/mii/miivar.h>
#include <dev/pci/pcireg.h>
#include <dev/pci/pcivar.h>

#include <miibus_if.h>

#define HORN_RING 0x10
#define HORN_LINK 0x14

#define FRAME_SIZE 1536

struct horn_softc {
	struct ifnet *ifp;
	device_t miibus;
	struct resource *registers;
	int rid;
	bus_dma_tag_t tag;
	bus_dmamap_t map;
	struct mbuf *frame; /* while the interface is up */
};

static int
horn_probe(device_t dev)
{
	if (pci_get_vendor(dev) != 0x1234 || pci_get_device(dev) != 0x000b)
		return ENXIO;
	return BUS_PROBE_DEFAULT;
}

static void
horn_loaded(void *arg, bus_dma_segment_t *segments, int count, bus_size_t size,
    int error)
{
	struct horn_softc *sc = arg;

	if (error == 0)
		bus_write_4(sc->registers, HORN_RING, segments[0].ds_addr);
}

static int
horn_up(struct horn_softc *sc)
{
	struct mbuf *m = malloc(sizeof(*m) + FRAME_SIZE, M_DEVBUF, M_NOWAIT);
	int error;

	if (m == NULL)
		return ENOMEM;
	*m = (struct mbuf){ NULL, (caddr_t)(m + 1), FRAME_SIZE, M_PKTHDR,
		{ FRAME_SIZE } };
	error = bus_dmamap_load_mbuf(sc->tag, sc->map, m, horn_loaded, sc, 0);
	if (error != 0) {
#ifndef BUGS
		free(m, M_DEVBUF);
#endif
		return error;
	}
	sc->frame = m;
	return mii_mediachg(device_get_softc(sc->miibus));
}

static int
horn_down(struct horn_softc *sc)
{
	bus_dmamap_unload(sc->tag, sc->map);
	free(sc->frame, M_DEVBUF);
	sc->frame = NULL;
	return 0;
}

static int
horn_ioctl(struct ifnet *ifp, u_long command, caddr_t data)
{
	struct horn_softc *sc = ifp->if_softc;
	const bool is_up = (((struct ifreq *)data)->ifr_flags & IFF_UP) != 0;

	if (command != SIOCSIFFLAGS || is_up == (sc->frame != NULL))
		return 0;
	return is_up ? horn_up(sc) : horn_down(sc);
}

static void
horn_statchg(device_t dev)
{
	struct horn_softc *sc = device_get_softc(dev);
	struct mii_data *mii = device_get_softc(sc->miibus);

	bus_write_4(sc->registers, HORN_LINK, mii->mii_media_active);
}

static void
horn_release(device_t dev)
{
	struct horn_softc *sc = device_get_softc(dev);

	if (sc->map != NULL)
		bus_dmamap_destroy(sc->tag, sc->map);
	if (sc->tag != NULL)
		bus_dma_tag_destroy(sc->tag);
	if (sc->ifp != NULL)
		if_free(sc->ifp);
	bus_release_resource(dev, SYS_RES_MEMORY, sc->rid, sc->registers);
}

static int
horn_attach(device_t dev)
{
	struct horn_softc *sc = device_get_softc(dev);
	int error;

	sc->rid = PCIR_BAR(0);
	sc->registers =
	    bus_alloc_resource_any(dev, SYS_RES_MEMORY, &sc->rid, RF_ACTIVE);
	if (sc->registers == NULL)
		return ENXIO;
	error = bus_dma_tag_create(bus_get_dma_tag(dev), 1, 0,
	    BUS_SPACE_MAXADDR_32BIT, BUS_SPACE_MAXADDR, NULL, NULL, FRAME_SIZE,
	    2, FRAME_SIZE, 0, NULL, NULL, &sc->tag);
	if (error != 0 ||
	    (error = bus_dmamap_create(sc->tag, 0, &sc->map)) != 0)
		goto fail;
	sc->ifp = if_alloc(0);
	*sc->ifp = (struct ifnet){ sc, "horn0", .if_ioctl = horn_ioctl };
	error = mii_attach(dev, &sc->miibus, sc->ifp, NULL, NULL, ~0,
	    MII_PHY_ANY, MII_OFFSET_ANY, 0);
	if (error != 0) {
#ifdef BUGS
		bus_dmamap_destroy(sc->tag, sc->map); /* too soon */
#endif
		goto fail;
	}
	if_attach(sc->ifp);
	return 0;
fail:
	horn_release(dev);
	return error;
}

static int
horn_detach(device_t dev)
{
	struct horn_softc *sc = device_get_softc(dev);
	struct mii_data *mii = device_get_softc(sc->miibus);

	if_detach(sc->ifp);
	if (sc->frame != NULL)
		horn_down(sc);
	mii_down(mii);
	device_delete_child(dev, sc->miibus);
	horn_release(dev);
	return 0;
}

static device_method_t horn_methods[] = { DEVMETHOD(device_probe, horn_probe),
	DEVMETHOD(device_attach, horn_attach),
	DEVMETHOD(device_detach, horn_detach),
	DEVMETHOD(miibus_statchg, horn_statchg), DEVMETHOD_END };

static driver_t horn_driver = { "horn", horn_methods,
	sizeof(struct horn_softc) };
static devclass_t horn_devclass;

DRIVER_MODULE(horn, pci, horn_driver, horn_devclass, NULL, NULL);
