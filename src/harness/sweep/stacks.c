#include <bsd/sys/tree.h>

#include "harness/sweep/stacks.h"
#include "host/memory.h"
#include "host/stack.h"
#include "report/site.h"

struct sighting {
	RB_ENTRY(sighting) link;
	uintptr_t stack; /* equal stacks have the same site */
};

static RB_HEAD(sightings, sighting) seen; /* [G] */

static int
compare(const struct sighting *a, const struct sighting *b)
{
	return (a->stack > b->stack) - (a->stack < b->stack);
}

RB_GENERATE_INTERNAL(
    sightings, sighting, link, compare, __attribute__((unused)) static)

bool
stack_is_new(m9e_site site)
{
	struct sighting key = { .stack = (uintptr_t)site_deepen(
				    site, HOST_STACK_MAX) };
	struct sighting *first;

	if (RB_FIND(sightings, &seen, &key) != NULL)
		return false;
	first = host_alloc(sizeof(*first));
	*first = key;
	RB_INSERT(sightings, &seen, first);
	return true;
}
