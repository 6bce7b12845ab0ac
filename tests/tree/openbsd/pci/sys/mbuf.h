#define M_PKTHDR 0x2

struct mbuf {
	struct mbuf *m_next;
	caddr_t m_data;
	u_int m_len;
	int m_flags;
	struct {
		int len;
	} m_pkthdr;
};
