/* The parts of pool(9) and pool_cache(9) that only a tree's headers declare. */
#include "dialect/netbsd/memory/pool.h"

void
KERNEL(pool_cache_prime)(pool_cache_t pc, int items)
{
	pool_state(pool_require(pc, "pool_cache_prime", M9E_CALLER))->primed =
	    (u_int)MAX(items, 0);
}

static unsigned
count_gets(const void *key, const char *op, m9e_site site)
{
	struct m9_type_stats stats;

	m9e_type_stats(pool_require(key, op, site), &stats);
	return (unsigned)stats.requests;
}

static unsigned
count_puts(const void *key, const char *op, m9e_site site)
{
	struct m9_type_stats stats;

	m9e_type_stats(pool_require(key, op, site), &stats);
	return (unsigned)(stats.requests - stats.in_use);
}

unsigned
KERNEL(pool_nget)(struct pool *pp)
{
	return count_gets(pp, "pool_nget", M9E_CALLER);
}

unsigned
KERNEL(pool_nput)(struct pool *pp)
{
	return count_puts(pp, "pool_nput", M9E_CALLER);
}

unsigned
KERNEL(pool_cache_nget)(pool_cache_t pc)
{
	return count_gets(pc, "pool_cache_nget", M9E_CALLER);
}

unsigned
KERNEL(pool_cache_nput)(pool_cache_t pc)
{
	return count_puts(pc, "pool_cache_nput", M9E_CALLER);
}
