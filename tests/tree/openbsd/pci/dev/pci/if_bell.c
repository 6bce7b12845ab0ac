/* A network driver.  Defining BUGS gives it two. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/device.h>
#include <sys/mbuf.h>
#include <sys/pclock.h>

#include <uvm/uvm_extern.h>

#include <net/if.h>
#include <net/if_media.h>
#include <net/if_var.h>

#include <dev/mii/miivar.h>
#include <dev/pci/pcivar.h>

#define RING 4096
#define HALF 32 /* of a packet */

struct bell_softc {
	struct device dev;
	struct ifnet ifnet;
	struct mii_data mii;
	struct pc_lock lock; /* of links */
	u_int links;
	bus_dma_tag_t dmat;
	bus_dmamap_t map;
	caddr_t ring;
};

static int
bell_match(struct device *parent, void *match, void *aux)
{
	static const struct pci_matchid ids[] = { { 0x1234, 0x000b } };

	return pci_matchbyid(aux, ids, 1);
}

static void
bell_link(struct device *self)
{
	struct bell_softc *sc = (struct bell_softc *)self;
	const u_int generation = pc_mprod_enter(&sc->lock);

	sc->links++;
	pc_mprod_leave(&sc->lock, generation);
}

static void
bell_await_link(struct bell_softc *sc)
{
	u_int generation;

	pc_cons_enter(&sc->lock, &generation);
	mii_mediachg(&sc->mii);
	KASSERT(pc_cons_leave(&sc->lock, &generation) == EBUSY);
	KASSERT(pc_cons_leave(&sc->lock, &generation) == 0);
	KASSERT(sc->links != 0 && (sc->mii.mii_media_status & IFM_ACTIVE) != 0);
}

static void
bell_stop(struct bell_softc *sc)
{
	if (sc->ring != NULL)
		km_free(sc->ring, RING, &kv_any, &kp_zero);
	sc->ring = NULL;
}

static int
bell_init(struct bell_softc *sc)
{
	struct mbuf tail = { .m_len = HALF };
	struct mbuf head = { &tail, NULL, HALF, M_PKTHDR, { 2 * HALF } };

	if ((sc->ring = km_alloc(RING, &kv_any, &kp_zero, &kd_nowait)) == NULL)
		return ENOMEM;
	head.m_data = sc->ring;
	tail.m_data = sc->ring + RING - HALF;
	if (sc->dmat->_dmamap_load_mbuf(
		sc->dmat, sc->map, &head, BUS_DMA_NOWAIT) != 0) {
#ifdef BUGS
		sc->ring = NULL;
#endif
		bell_stop(sc);
		return ENOMEM;
	}
	KASSERT(sc->map->dm_nsegs == 2 && sc->map->dm_mapsize == 2 * HALF);
	bell_await_link(sc);
	return 0;
}

static int
bell_ioctl(struct ifnet *ifp, u_long command, caddr_t data)
{
	bell_stop(ifp->if_softc);
	return (ifp->if_flags & IFF_UP) != 0 ? bell_init(ifp->if_softc) : 0;
}

static void
bell_attach(struct device *parent, struct device *self, void *aux)
{
	struct bell_softc *sc = (struct bell_softc *)self;

	sc->dmat = ((struct pci_attach_args *)aux)->pa_dmat;
	bus_dmamap_create(sc->dmat, RING, 2, RING, 0, BUS_DMA_WAITOK, &sc->map);
	sc->mii.mii_statchg = bell_link;
	mii_attach(self, &sc->mii, -1, MII_PHY_ANY, MII_OFFSET_ANY, 0);
	sc->ifnet = (struct ifnet){
		.if_softc = sc, .if_xname = "bell0", .if_ioctl = bell_ioctl
	};
	if_attach(&sc->ifnet);
}

static int
bell_detach(struct device *self, int flags)
{
	struct bell_softc *sc = (struct bell_softc *)self;

	if_detach(&sc->ifnet);
#ifndef BUGS
	mii_detach(&sc->mii, MII_PHY_ANY, MII_OFFSET_ANY);
#endif
	bus_dmamap_destroy(sc->dmat, sc->map);
	return 0;
}

static int
bell_activate(struct device *self, int act)
{
	struct bell_softc *sc = (struct bell_softc *)self;

	if (act == DVACT_WAKEUP && (sc->ifnet.if_flags & IFF_UP) != 0) {
#ifndef RESTARTS_UNSTOPPED
		bell_stop(sc);
#endif
		bell_init(sc);
	}
	return config_activate_children(self, act);
}

const struct cfattach bell_ca = { sizeof(struct bell_softc), bell_match,
	bell_attach, bell_detach, bell_activate };
