/* Loading a packet for DMA.  The mbufs themselves come from the tree. */
#include "dialect/openbsd/machine/machine.h"

#if HAS_NETWORK

#include <sys/mbuf.h>

int
dmamap_load_mbuf(
    bus_dma_tag_t tag __unused, bus_dmamap_t map, struct mbuf *m, int flags)
{
	static const char op[] = "bus_dmamap_load_mbuf";
	bus_size_t size;
	int error;

	m9e_require_live(m, "mbuf", M9E_CALLER);
	if ((m->m_flags & M_PKTHDR) == 0)
		m9e_panic(
		    M9E_CALLER, "_bus_dmamap_load_mbuf: no packet header");
	size = (bus_size_t)m->m_pkthdr.len;
	error = dmamap_begin(map, size, flags, op, M9E_CALLER);
	for (; m != NULL && error == 0; m = m->m_next) {
		m9e_require_live(m, "mbuf", M9E_CALLER);
		error = dmamap_add(map, m->m_data, m->m_len, op, M9E_CALLER);
	}
	return dmamap_end(map, size, error);
}

#endif
