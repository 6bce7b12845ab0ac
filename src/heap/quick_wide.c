/* The build gives this file alone the flags for 32-byte vectors. */
#define SLOT_STEP 32

#include "heap/quick.h"

void *
alloc_wide(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	return alloc_strictly(type, size, how, site);
}

void
free_wide(
    char *p, struct m9e_type *type, size_t size, m9e_site site, struct span *s)
{
	free_strictly(p, type, size, site, s);
}
