/* hashinit(9). */
#include "dialect/openbsd/openbsd.h"

#include <sys/malloc.h>

/* Each chain is a LIST_HEAD, which is empty when it is zero. */
#define CHAIN_SIZE sizeof(void *)

static size_t
chains_for(int elements, const char *op, m9e_site site)
{
	size_t chains = 1;

	if (elements <= 0)
		m9e_rule_panics(M9_PANIC, site,
		    "a hash table needs at least one element", "%s: bad cnt",
		    op);
	while (elements > 0 && chains < (size_t)elements)
		chains *= 2;
	return chains;
}

void *
KERNEL(hashinit)(int elements, int type, int flags, u_long *mask)
{
	const size_t chains = chains_for(elements, "hashinit", M9E_CALLER);
	void *table =
	    malloc_at(chains * CHAIN_SIZE, type, flags | M_ZERO, M9E_CALLER);

	if (table != NULL) {
		*mask = chains - 1;
		m9e_wrote(mask, sizeof(*mask));
	}
	return table;
}

void
KERNEL(hashfree)(void *table, int elements, int type)
{
	free_at(table, type,
	    chains_for(elements, "hashfree", M9E_CALLER) * CHAIN_SIZE,
	    M9E_CALLER);
}
