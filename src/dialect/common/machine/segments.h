/*
 * Filling in a DMA map's segments, as NetBSD and OpenBSD both do.  Include it
 * after the kernel's bus headers.
 */
#ifndef DIALECT_COMMON_MACHINE_SEGMENTS_H
#define DIALECT_COMMON_MACHINE_SEGMENTS_H

#include "engine/machine.h"

/* Lengthen the last segment, if the range follows on from it and fits. */
static inline bool
segments_join(bus_dmamap_t map, size_t largest, uint64_t address, size_t length)
{
	bus_dma_segment_t *last;

	if (map->dm_nsegs == 0)
		return false;
	last = &map->dm_segs[map->dm_nsegs - 1];
	length += last->ds_len;
	if (last->ds_addr + last->ds_len != address || length > largest ||
	    m9e_dma_segment(last->ds_addr, length, 0, map->_dm_boundary) !=
		length)
		return false;
	last->ds_len = length;
	return true;
}

/* The kernels never split a page to keep within the largest segment. */
static inline int
segments_add(bus_dmamap_t map, size_t largest, uint64_t address, size_t length)
{
	while (length != 0) {
		const size_t part = m9e_dma_segment(address, length,
		    MAX(largest, M9E_PAGE_SIZE), map->_dm_boundary);

		if (!segments_join(map, largest, address, part)) {
			if (map->dm_nsegs >= MAX(map->_dm_segcnt, 1))
				return EFBIG;
			map->dm_segs[map->dm_nsegs++] =
			    (bus_dma_segment_t){ .ds_addr = address,
				    .ds_len = part };
		}
		map->dm_mapsize += part;
		address += part;
		length -= part;
	}
	return 0;
}

#endif
