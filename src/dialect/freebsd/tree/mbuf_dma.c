/* bus_dma(9) for mbufs.  Such a load never waits, whatever its flags. */
#include "dialect/freebsd/machine/bus_dma.h"

#if defined(HAS_NEWBUS) && __has_include(<sys/mbuf.h>)
#include <sys/mbuf.h>

static struct load
load_chain(bus_dma_tag_t tag, bus_dmamap_t map, const struct mbuf *m,
    bus_dma_segment_t *segments, const char *op, m9e_site site)
{
	struct load l =
	    load_begin(tag, map, segments, BUS_DMA_NOWAIT, op, site);

	for (; m != NULL; m = m->m_next) {
		m9e_require_live(m, "mbuf", site);
		load_add(&l, m->m_data, (size_t)MAX(m->m_len, 0));
	}
	return l;
}

int
KERNEL(bus_dmamap_load_mbuf)(bus_dma_tag_t tag, bus_dmamap_t map,
    struct mbuf *m, bus_dmamap_callback2_t *callback, void *arg,
    int flags __unused)
{
	bus_dma_segment_t *segments = SEGMENTS_FOR(tag);
	struct load l;

	m9e_require_live(m, "mbuf", M9E_CALLER);
	if (m == NULL || (m->m_flags & M_PKTHDR) == 0)
		m9e_panic(
		    M9E_CALLER, "bus_dmamap_load_mbuf: no mbuf packet header!");
	l = load_chain(
	    tag, map, m, segments, "bus_dmamap_load_mbuf", M9E_CALLER);
	l.size = (bus_size_t)m->m_pkthdr.len;
	return load_end_with_size(&l, callback, arg);
}

int
KERNEL(bus_dmamap_load_mbuf_sg)(bus_dma_tag_t tag, bus_dmamap_t map,
    struct mbuf *m, bus_dma_segment_t *segments, int *count, int flags __unused)
{
	const struct load l = load_chain(
	    tag, map, m, segments, "bus_dmamap_load_mbuf_sg", M9E_CALLER);

	*count = l.count;
	return l.error;
}
#endif
