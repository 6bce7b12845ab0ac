/* mbufs, without clusters. */
#include <sys/param.h>
#include <sys/malloc.h>
#include <sys/mbuf.h>

struct mbuf *
m_get(int how, int type)
{
	struct mbuf *m = malloc(sizeof(*m), M_MBUF, how | M_ZERO);

	if (m != NULL)
		m->m_data = m->m_dat;
	return m;
}

struct mbuf *
m_gethdr(int how, int type)
{
	struct mbuf *m = m_get(how, type);

	if (m != NULL)
		m->m_flags = M_PKTHDR;
	return m;
}

struct mbuf *
m_free(struct mbuf *m)
{
	struct mbuf *next = m->m_next;

	free(m, M_MBUF);
	return next;
}

void
m_freem(struct mbuf *m)
{
	while (m != NULL)
		m = m_free(m);
}
