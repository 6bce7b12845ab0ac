#include <stdlib.h>

#include "host/memory.h"
#include "machine/mapping.h"
#include "machine/resource.h"
#include "report/site.h"

/* [G] Newest first.  One that is unmapped stays, for its history. */
static LIST_HEAD(, mapping) live, dead;

struct mapping *
mapping_new(const struct m9e_resource_spec *spec, unsigned how, m9e_site site)
{
	void *block = m9e_resource_get(spec, 1, how, site);
	struct mapping *m;

	if (block == NULL)
		return NULL;
	m = host_alloc(sizeof(*m));
	*m = (struct mapping){
		.spec = spec, .block = block, .mapped = site_deepen(site)
	};
	LIST_INSERT_HEAD(&live, m, link);
	return m;
}

static struct mapping *
starting_at(
    struct mapping *m, const struct m9e_resource_spec *spec, uintptr_t start)
{
	while (m != NULL && (m->spec != spec || m->start != start))
		m = LIST_NEXT(m, link);
	return m;
}

void
mapping_report(struct m9e_report *r, const struct mapping *m)
{
	r->fatal = true;
	r->type = m->spec->name;
	r->size = m->size;
	r->address = (const void *)m->start;
	r->allocated = m->mapped;
	r->freed = m->unmapped;
}

struct mapping *
mapping_end(const struct m9e_resource_spec *spec, uintptr_t start,
    const char *op, m9e_site site)
{
	struct mapping *m = starting_at(LIST_FIRST(&live), spec, start);
	struct mapping *old = starting_at(LIST_FIRST(&dead), spec, start);

	if (m == NULL && old == NULL)
		resource_raise_unknown(
		    spec, M9_INVALID_FREE, (const void *)start, op, site);
	if (m == NULL) {
		struct m9e_report r = { .site = site };

		mapping_report(&r, old);
		resource_raise_twice(spec, &r);
	}
	if (old != NULL) {
		LIST_REMOVE(old, link);
		free(old);
	}
	m9e_resource_put(spec, m->block, op, site);
	m->block = NULL;
	m->unmapped = site_deepen(site);
	LIST_REMOVE(m, link);
	LIST_INSERT_HEAD(&dead, m, link);
	return m;
}

static const struct mapping *
first_holding(const struct mapping *m, const struct m9e_resource_spec *spec,
    uintptr_t address, uint64_t length)
{
	while (m != NULL &&
	    (m->spec != spec || address - m->start >= m->reach ||
		length > m->reach - (address - m->start)))
		m = LIST_NEXT(m, link);
	return m;
}

const struct mapping *
mapping_holding(
    const struct m9e_resource_spec *spec, uintptr_t address, uint64_t length)
{
	const struct mapping *m =
	    first_holding(LIST_FIRST(&live), spec, address, length);

	return m != NULL ?
	    m :
	    first_holding(LIST_FIRST(&dead), spec, address, length);
}

static void
free_from(struct mapping *m)
{
	for (struct mapping *next; m != NULL; m = next) {
		next = LIST_NEXT(m, link);
		free(m);
	}
}

void
mappings_reset(void)
{
	free_from(LIST_FIRST(&live));
	free_from(LIST_FIRST(&dead));
	LIST_INIT(&live);
	LIST_INIT(&dead);
}
