#ifndef _SYS_MBUF_H_
#define _SYS_MBUF_H_

#define M_PKTHDR 0x0002

struct mbuf {
	struct mbuf *m_next;
	caddr_t m_data;
	int m_len;
	int m_flags;
	struct {
		int len;
	} m_pkthdr;
};

#endif
