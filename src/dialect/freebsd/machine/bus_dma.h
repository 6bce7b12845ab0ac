/* Tags and loads, as bus_dma.c shares them with the loads of mbufs. */
#ifndef DIALECT_FREEBSD_MACHINE_BUS_DMA_H
#define DIALECT_FREEBSD_MACHINE_BUS_DMA_H

#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
struct bus_dma_tag {
	const struct bus_dma_impl *impl; /* first: from 12 on, macros call it */
	bus_size_t alignment, boundary, maxsize, maxsegsz;
	bus_addr_t lowaddr;
	u_int nsegments;
	int map_count; /* as the kernel counts, so it may be negative */
	bool may_bounce;
	bool has_segments; /* the kernel allocates an array at the first use */
	LIST_HEAD(, bus_dmamap) maps;
};

/* A load in progress.  The segments are the tag's, unless a caller has some. */
struct load {
	bus_dma_tag_t tag;
	bus_dma_segment_t *segments;
	u_int room;
	int count;
	int error;
	bus_size_t size;
	const char *op;
	m9e_site site;
};

/* Where a tag sets no limit, or a higher one, a longer load is EFBIG. */
#define SEGMENTS_MAX 4096

/* Room for the segments of a load, in the caller's frame. */
#define SEGMENTS_FOR(tag) \
	__builtin_alloca(load_room(tag, M9E_CALLER) * sizeof(bus_dma_segment_t))

u_int load_room(bus_dma_tag_t, m9e_site);
struct load load_begin(bus_dma_tag_t, bus_dmamap_t, bus_dma_segment_t *,
    int flags, const char *op, m9e_site);
void load_add(struct load *, const void *, size_t);

/* Call back, and return what the function that loads does. */
int load_end(const struct load *, bus_dmamap_callback_t *, void *arg);
int load_end_with_size(
    const struct load *, bus_dmamap_callback2_t *, void *arg);

#endif
#endif
