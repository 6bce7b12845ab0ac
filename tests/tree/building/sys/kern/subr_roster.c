#include <sys/param.h>
#include <sys/malloc.h>
#include <sys/roster.h>

static struct member *members;
static int *last_number; /* made at boot */
static int *joins;	 /* made at the first use, and kept */

void
roster_init(void)
{
	last_number = malloc(sizeof(*last_number), M_DEVBUF, M_WAITOK);
	*last_number = ROSTER_BASE;
}

struct member *
roster_join(void)
{
	struct member *m = malloc(sizeof(*m), M_DEVBUF, M_WAITOK); /* member */

	if (joins == NULL)
		joins = malloc(sizeof(*joins), M_DEVBUF, M_WAITOK | M_ZERO);
	++*joins;
	*last_number += roster_step;
	m->number = scramble(*last_number);
	m->next = members;
	members = m;
	return m;
}

void
roster_leave(struct member *m)
{
	members = m->next; /* unlinked */
	free(m, M_DEVBUF);
}
