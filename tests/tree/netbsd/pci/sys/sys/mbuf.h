#ifndef TREE_SYS_MBUF_H
#define TREE_SYS_MBUF_H

#include <sys/bus.h>

#define M_PKTHDR   0x2
#define M_DONTWAIT 1
#define M_WAIT	   0
#define MT_DATA	   1

#define MLEN 128

struct mbuf {
	struct mbuf *m_next;
	char *m_data;
	int m_len;
	int m_flags;
	struct {
		int len;
	} m_pkthdr;
	char m_dat[MLEN] __aligned(8); /* so that no padding follows */
};

struct mbuf *m_get(int, int);
struct mbuf *m_gethdr(int, int);
struct mbuf *m_free(struct mbuf *);
void m_freem(struct mbuf *);

/* The bundled <sys/bus.h> has no mbufs. */
int bus_dmamap_load_mbuf(bus_dma_tag_t, bus_dmamap_t, struct mbuf *, int);

#endif
