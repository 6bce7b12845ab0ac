/* A zone, as uma.c and uma_settings.c share it. */
#ifndef DIALECT_FREEBSD_MEMORY_UMA_H
#define DIALECT_FREEBSD_MEMORY_UMA_H

#include "dialect/freebsd/freebsd.h"

#include <vm/uma.h>

/* It lies in its type's data, and so outlives a reset. */
struct uma_zone {
	struct m9e_type *type;
	int size;
	int limit;
	uint32_t flags;
	uma_ctor ctor;
	uma_dtor dtor;
	uma_init init; /* the keg's pair, which a secondary zone inherits */
	uma_fini fini;
	uma_init zinit; /* the zone's own pair, inside those */
	uma_fini zfini;
	const char *warning;
	void (*at_limit)(struct uma_zone *, int);

	/* Stable items, or those that await fini.  Changed under m9e_enter().
	 */
	struct m9e_type *slabs;
	struct stable *stables;
	int unfinished;
};

_Static_assert(sizeof(struct uma_zone) <= M9E_TYPE_DATA, "a zone must fit");

/* A zone with the flags and functions of a model. */
struct uma_zone *zone_create(const char *name, size_t size, size_t align,
    const struct uma_zone *model, m9e_site);

/* If it is not, raise what that is. */
bool zone_is_live(const struct uma_zone *, const char *op, m9e_site);
bool zone_is_full(const struct uma_zone *);

/* Give the engine the limit, with room for the items that await fini. */
void zone_apply_limit(const struct uma_zone *);

/* uma_zalloc_arg() and uma_zfree_arg() for another entry point's caller. */
void *zone_alloc(struct uma_zone *, void *arg, int flags, m9e_site);
void zone_free(struct uma_zone *, void *item, void *arg, m9e_site);

#endif
