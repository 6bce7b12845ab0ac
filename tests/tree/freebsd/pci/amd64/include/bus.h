#ifndef _MACHINE_BUS_H_
#define _MACHINE_BUS_H_

#include <borrowed/bus.h>

struct mbuf;
union ccb;

int bus_dmamap_load_ccb(bus_dma_tag_t, bus_dmamap_t, union ccb *,
    bus_dmamap_callback_t *, void *, int);
int bus_dmamap_load_mbuf(bus_dma_tag_t, bus_dmamap_t, struct mbuf *,
    bus_dmamap_callback2_t *, void *, int);
int bus_dmamap_load_mbuf_sg(bus_dma_tag_t, bus_dmamap_t, struct mbuf *,
    bus_dma_segment_t *, int *, int);

#if __FreeBSD_version >= 1200000
#include <x86/bus_dma.h>
#else
void _bus_dmamap_unload(bus_dma_tag_t, bus_dmamap_t);
#define bus_dmamap_unload _bus_dmamap_unload
#endif

#endif
