/* The bus-independent half of horn.  Defining BUGS gives it two. */
#include <sys/param.h>
#include <sys/systm.h>

#include <dev/ic/hn100var.h>

static int
horn_readreg(device_t self, int phy, int reg)
{
	return 0;
}

static void
horn_statchg(struct ifnet *ifp)
{
	struct horn_softc *sc = ifp->if_softc;

	sc->has_link = (sc->mii.mii_media_status & IFM_ACTIVE) != 0;
}

static void
horn_start(struct ifnet *ifp)
{
	const struct horn_softc *sc = ifp->if_softc;

	KASSERT(sc->has_link || (ifp->if_flags & IFF_RUNNING) == 0);
}

static int
horn_init(struct ifnet *ifp)
{
	struct horn_softc *sc = ifp->if_softc;
	struct mbuf *m = m_gethdr(M_DONTWAIT, MT_DATA);

	if (m == NULL)
		return ENOBUFS;
	m->m_len = m->m_pkthdr.len = MLEN;
	if (bus_dmamap_load_mbuf(sc->dmat, sc->map, m, BUS_DMA_NOWAIT) != 0) {
#ifndef BUGS
		m_freem(m);
#endif
		return ENOBUFS;
	}
	bus_dmamap_sync(sc->dmat, sc->map, 0, MLEN, BUS_DMASYNC_PREWRITE);
	sc->packet = m;
	ifp->if_flags |= IFF_RUNNING;
	return mii_mediachg(&sc->mii);
}

static void
horn_stop(struct ifnet *ifp, int disable)
{
	struct horn_softc *sc = ifp->if_softc;

	if ((ifp->if_flags & IFF_RUNNING) == 0)
		return;
	ifp->if_flags &= ~IFF_RUNNING;
	mii_down(&sc->mii);
	sc->has_link = false;
	bus_dmamap_unload(sc->dmat, sc->map);
	m_freem(sc->packet);
}

static int
horn_ioctl(struct ifnet *ifp, u_long command, void *data)
{
	horn_stop(ifp, 1);
	return (ifp->if_flags & IFF_UP) != 0 ? horn_init(ifp) : 0;
}

void
horn_attach(struct horn_softc *sc)
{
	bus_dmamap_create(sc->dmat, MLEN, 1, MLEN, 0, BUS_DMA_WAITOK, &sc->map);
	sc->ifnet = (struct ifnet){ .if_softc = sc,
		.if_ioctl = horn_ioctl,
		.if_init = horn_init,
		.if_start = horn_start,
		.if_stop = horn_stop };
	strlcpy(sc->ifnet.if_xname, device_xname(sc->dev), IFNAMSIZ);
	sc->mii.mii_ifp = &sc->ifnet;
	sc->mii.mii_readreg = horn_readreg;
	sc->mii.mii_statchg = horn_statchg;
	mii_attach(sc->dev, &sc->mii, -1, MII_PHY_ANY, MII_OFFSET_ANY, 0);
	ifmedia_set(&sc->mii.mii_media, IFM_ETHER | IFM_AUTO);
	if_attach(&sc->ifnet);
}

void
horn_detach(struct horn_softc *sc)
{
	horn_stop(&sc->ifnet, 1);
	if_detach(&sc->ifnet);
#ifndef BUGS
	mii_detach(&sc->mii, MII_PHY_ANY, MII_OFFSET_ANY);
#endif
	bus_dmamap_destroy(sc->dmat, sc->map);
}
