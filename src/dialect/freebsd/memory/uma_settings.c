/* What uma(9) lets a caller set on a zone, and ask of it. */
#include "dialect/freebsd/memory/uma.h"

#define LAST_RECLAIM_REQUEST 3 /* UMA_RECLAIM_TRIM */

void
zone_apply_limit(const struct uma_zone *zone)
{
	m9e_type_limit(zone->type,
	    zone->limit != 0 ? (size_t)zone->limit + (size_t)zone->unfinished :
			       0);
}

/* The kernel rounds a limit up to fill its slabs; this one is exact. */
int
KERNEL(uma_zone_set_max)(uma_zone_t zone, int items)
{
	if (!zone_is_live(zone, "uma_zone_set_max", M9E_CALLER))
		return 0;
	zone->limit = MAX(items, 0);
	zone_apply_limit(zone);
	return zone->limit;
}

int
KERNEL(uma_zone_get_max)(uma_zone_t zone)
{
	return zone->limit;
}

static int
items_in_use(const struct uma_zone *zone)
{
	struct m9_type_stats s;

	m9e_type_stats(zone->type, &s);
	return MAX((int)s.in_use - zone->unfinished, 0);
}

int
KERNEL(uma_zone_get_cur)(uma_zone_t zone)
{
	return items_in_use(zone);
}

bool
zone_is_full(const struct uma_zone *zone)
{
	return zone->limit != 0 && items_in_use(zone) >= zone->limit;
}

int
KERNEL(uma_zone_exhausted)(uma_zone_t zone)
{
	return zone_is_full(zone);
}

void
KERNEL(uma_zone_set_warning)(uma_zone_t zone, const char *warning)
{
	zone->warning = warning;
}

/* Any other user may take those items, so M_NOWAIT can fail as before. */
void
KERNEL(uma_prealloc)(uma_zone_t zone, int items __unused)
{
	if (zone_is_live(zone, "uma_prealloc", M9E_CALLER))
		m9e_may_sleep("uma_prealloc", NULL, M9E_CALLER);
}

void
KERNEL(uma_zone_set_maxaction)(uma_zone_t zone, void (*fn)(uma_zone_t, int))
{
	zone->at_limit = fn;
}

void
KERNEL(uma_zone_set_init)(uma_zone_t zone, uma_init fn)
{
	zone->init = fn;
}

void
KERNEL(uma_zone_set_fini)(uma_zone_t zone, uma_fini fn)
{
	zone->fini = fn;
}

void
KERNEL(uma_zone_set_zinit)(uma_zone_t zone, uma_init fn)
{
	zone->zinit = fn;
}

void
KERNEL(uma_zone_set_zfini)(uma_zone_t zone, uma_fini fn)
{
	zone->zfini = fn;
}

/* A zone caches no items, so there are none to bound or to give back. */
void
KERNEL(uma_zone_set_maxcache)(uma_zone_t zone, int items __unused)
{
	zone_is_live(zone, "uma_zone_set_maxcache", M9E_CALLER);
}

void
KERNEL(uma_zone_reclaim)(uma_zone_t zone, int request)
{
	if (request < 1 || request > LAST_RECLAIM_REQUEST)
		m9e_panic(
		    M9E_CALLER, "unhandled reclamation request %d", request);
	if (zone_is_live(zone, "uma_zone_reclaim", M9E_CALLER))
		m9e_may_sleep("uma_zone_reclaim", NULL, M9E_CALLER);
}

/* M_USE_RESERVE draws on the machine's one reserve. */
void
KERNEL(uma_zone_reserve)(uma_zone_t zone, int items __unused)
{
	zone_is_live(zone, "uma_zone_reserve", M9E_CALLER);
}
