/* Loading a packet for DMA.  The mbufs themselves come from the tree. */
#include "dialect/netbsd/machine/machine.h"

#if HAS_NETWORK

#include <sys/mbuf.h>

int
KERNEL(bus_dmamap_load_mbuf)(
    bus_dma_tag_t tag __unused, bus_dmamap_t map, struct mbuf *m, int flags)
{
	static const char op[] = "bus_dmamap_load_mbuf";
	int error, length;

	m9e_require_live(m, "mbuf", M9E_CALLER);
	if ((m->m_flags & M_PKTHDR) == 0)
		m9e_panic(
		    M9E_CALLER, "_bus_dmamap_load_mbuf: no packet header");
	length = m->m_pkthdr.len;
	error = dmamap_begin(map, (bus_size_t)length, flags, op, M9E_CALLER);
	for (; m != NULL && error == 0; m = m->m_next) {
		m9e_require_live(m, "mbuf", M9E_CALLER);
		error = dmamap_add(
		    map, m->m_data, (size_t)m->m_len, op, M9E_CALLER);
	}
	map->dm_mapsize = (bus_size_t)length;
	return dmamap_end(map, error);
}

#endif
