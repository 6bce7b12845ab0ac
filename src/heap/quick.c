/*
 * The way in to the heap: the quick path if nothing is unusual, and else the
 * careful one.  A program with one thread takes the first without giant.
 */
#include "heap/quick.h"
#include "host/giant.h"
#include "host/process.h"
#include "thread/object.h"
#include "thread/scheduler.h"

#define NOINLINE static __attribute__((noinline))

#define UNUSUAL (M9E_GUARD | M9E_IN_PLACE | M9_NODUMP)

INLINE bool
alloc_is_ordinary(const struct m9e_type *type, size_t size, unsigned how)
{
	return (attention | (how & UNUSUAL)) == 0 && size <= SMALL_MAX &&
	    type->plain;
}

NOINLINE void *
alloc_unchecked(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	void *p = alloc_quickly(type, size, how, site, CHECKS_NONE);

	return p != NULL ? p : alloc_carefully(type, size, 0, how, site);
}

NOINLINE void *
alloc_narrow(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	return alloc_strictly(type, size, how, site);
}

NOINLINE void *
alloc_narrow_as_kernel(
    struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	return alloc_as_kernel(type, size, how, site);
}

INLINE void *
alloc_with_fewer_checks(
    struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	if (settings.checks == CHECKS_NONE)
		return alloc_unchecked(type, size, how, site);
	if (host_has_wide_vectors)
		return alloc_wide_as_kernel(type, size, how, site);
	return alloc_narrow_as_kernel(type, size, how, site);
}

INLINE void *
alloc(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	if (M9E_UNLIKELY(!alloc_is_ordinary(type, size, how)))
		return alloc_carefully(
		    type, size, type->spec.item_align, how, site);
	if (settings.checks != CHECKS_STRICT)
		return alloc_with_fewer_checks(type, size, how, site);
	if (host_has_wide_vectors)
		return alloc_wide(type, size, how, site);
	return alloc_narrow(type, size, how, site);
}

NOINLINE void *
alloc_with_giant(
    struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	void *p;

	/* A switch point comes first, and none is taken with giant held. */
	if (scheduler_is_on())
		return alloc_carefully(
		    type, size, type->spec.item_align, how, site);
	giant_enter();
	p = alloc(type, size, how, site);
	giant_leave();
	return p;
}

void *
m9e_alloc(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	if (M9E_UNLIKELY(!HOST_ALONE))
		return alloc_with_giant(type, size, how, site);
	return alloc(type, size, how, site);
}

NOINLINE void
free_narrow(
    char *p, struct m9e_type *type, size_t size, m9e_site site, struct span *s)
{
	free_strictly(p, type, size, site, s);
}

NOINLINE void
free_narrow_as_kernel(
    char *p, struct m9e_type *type, size_t size, m9e_site site, struct span *s)
{
	free_as_kernel(p, type, size, site, s);
}

INLINE void
release(
    char *p, struct m9e_type *type, size_t size, m9e_site site, bool objects)
{
	struct span *s = arena_span(p);
	const bool ordinary = attention == 0 && s != NULL &&
	    s->use == SPAN_SLAB && type != NULL && type->plain &&
	    !(objects && objects_within(p, (size_t)1 << s->shift));

	if (ordinary && s->checks == CHECKS_STRICT && host_has_wide_vectors)
		free_wide(p, type, size, site, s);
	else if (ordinary && s->checks == CHECKS_STRICT)
		free_narrow(p, type, size, site, s);
	else if (ordinary && s->checks == CHECKS_KERNEL &&
	    host_has_wide_vectors)
		free_wide_as_kernel(p, type, size, site, s);
	else if (ordinary && s->checks == CHECKS_KERNEL)
		free_narrow_as_kernel(p, type, size, site, s);
	else if (M9E_UNLIKELY(!ordinary ||
		     !free_quickly(p, type, size, site, s,
			 (size_t)1 << s->shift, CHECKS_NONE)))
		free_carefully(p, type, size, site);
}

NOINLINE void
release_with_giant(void *p, struct m9e_type *type, size_t size, m9e_site site)
{
	if (scheduler_is_on()) {
		free_carefully(p, type, size, site);
		return;
	}
	giant_enter();
	release(p, type, size, site, object_count != 0);
	giant_leave();
}

void
m9e_free(void *p, struct m9e_type *type, size_t size, m9e_site site)
{
	if (M9E_UNLIKELY(!HOST_ALONE || object_count != 0))
		release_with_giant(p, type, size, site);
	else
		release(p, type, size, site, false);
}
