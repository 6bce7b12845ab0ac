#ifndef TREE_DEV_IC_HN100VAR_H
#define TREE_DEV_IC_HN100VAR_H

#include <sys/mbuf.h>

#include <dev/mii/miivar.h>

struct horn_softc {
	device_t dev;
	struct ifnet ifnet;
	struct mii_data mii;
	bus_dma_tag_t dmat;
	bus_dmamap_t map;
	struct mbuf *packet; /* loaded while the interface runs */
	bool has_link;
};

void horn_attach(struct horn_softc *);
void horn_detach(struct horn_softc *);

#endif
