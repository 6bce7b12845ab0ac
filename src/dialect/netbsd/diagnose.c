/* What a DIAGNOSTIC kernel says about memory, where it would notice. */
#include "dialect/netbsd/netbsd.h"

#define KMEM_RED_ZONE 2 /* bytes */

static bool
is_of(const struct m9e_type_spec *type, enum m9e_family family)
{
	return type != NULL && type->family == family;
}

static void
diagnose_malloc(const struct m9e_trouble *t, struct m9e_report *r)
{
	switch (t->cause) {
	case M9E_FOREIGN_POINTER:
		m9e_panics(r, "free: addr %p not within kmem_map", t->address);
		break;
	case M9E_WROTE_FREED:
		if (t->offset < m9e_dialect.poison_span &&
		    t->charge <= m9e_dialect.largest_bucket)
			m9e_prints(r,
			    "Data modified on freelist: word %zu of object %p "
			    "size %zu previous type %s (0x%x != 0x%x)",
			    t->offset / 4, t->address, t->charge, t->type->name,
			    t->found, t->expected);
		break;
	default:
		diagnose_bsd44(t, r);
		break;
	}
}

/* Only what fits a page has a header with its size, and a red zone. */
static void
diagnose_kmem(const struct m9e_trouble *t, struct m9e_report *r)
{
	if (t->size >= M9E_PAGE_SIZE)
		return;
	if (t->cause == M9E_OTHER_SIZE)
		m9e_panics(r, "kmem_free(%p, %zu) != allocated size %zu",
		    t->address, t->claimed_size, t->size);
	else if (t->cause == M9E_WROTE_OUTSIDE && t->offset >= t->size &&
	    t->offset < t->size + KMEM_RED_ZONE)
		m9e_panics(r, "kmem_redzone_check: %p",
		    (const void *)((const char *)t->address + t->offset));
}

static void
diagnose_pool(
    const struct m9e_trouble *t, const char *name, struct m9e_report *r)
{
	if (t->cause == M9E_FOREIGN_POINTER || t->cause == M9E_OTHER_TYPE)
		m9e_panics(r, "pool_put: %s: page header missing", name);
	else if (t->cause == M9E_WROTE_FREED && t->offset < sizeof(uint32_t))
		m9e_panics(r,
		    "pool_get(%s): free list modified: magic=%x; page %p; item "
		    "addr %p",
		    name, t->found,
		    (const void *)((const char *)t->address -
			(uintptr_t)t->address % M9E_PAGE_SIZE),
		    t->address);
}

/* The allocator that looks is the one called, or else the block's own. */
static void
diagnose_block(const struct m9e_trouble *t, struct m9e_report *r)
{
	const struct m9e_type_spec *type =
	    t->claimed_type != NULL ? t->claimed_type : t->type;

	if (is_of(type, M9E_POOL))
		diagnose_pool(t, type->name, r);
	else if (is_of(type, M9E_KMEM))
		diagnose_kmem(t, r);
	else
		diagnose_malloc(t, r);
}

void
diagnose(const struct m9e_trouble *t, struct m9e_report *r)
{
	switch (t->cause) {
	case M9E_FOREIGN_POINTER:
	case M9E_INTERIOR_POINTER:
	case M9E_FREED_TWICE:
	case M9E_OTHER_TYPE:
	case M9E_OTHER_SIZE:
	case M9E_WROTE_OUTSIDE:
	case M9E_WROTE_FREED:
		diagnose_block(t, r);
		break;
	case M9E_LEAKED_AT_DETACH:
		if (is_of(t->type, M9E_POOL))
			m9e_panics(r, "pool_destroy: pool busy: still out: %lu",
			    t->count);
		break;
	case M9E_NEVER_FITS:
	case M9E_NO_SPACE:
	case M9E_COLD_SLEEP:
		if (is_of(t->type, M9E_MALLOC))
			diagnose_bsd44(t, r);
		break;
	case M9E_WRONG_BUCKET:
	case M9E_LOST_DATA:
	case M9E_MULTIPLE_FREES:
		diagnose_bsd44(t, r);
		break;
	case M9E_MINBUCKET:
		m9e_panics(
		    r, "init: minbucket too small/struct freelist too big");
		break;
	default:
		diagnose_lock(t, r);
		break;
	}
}
