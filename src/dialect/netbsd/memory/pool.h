/* What pool_cache(9) needs of pool(9). */
#ifndef DIALECT_NETBSD_MEMORY_POOL_H
#define DIALECT_NETBSD_MEMORY_POOL_H

#include "dialect/netbsd/release.h"

#include <sys/pool.h>

/* Kept with the type, since a tree's struct pool is not ours to lay out. */
struct pool_state {
	int ipl;
	size_t offset; /* of an item in its block, for align_offset */
	unsigned long hard_limit; /* 0: none */
	unsigned long primed;	  /* items that need no more memory */
	const char *warning;
	void (*drain)(void *, int);
	void *drain_arg;
	int (*ctor)(void *, void *, int);
	void (*dtor)(void *, void *);
	void *arg;
};

static inline struct pool_state *
pool_state(struct m9e_type *pool)
{
	return m9e_type_data(pool);
}

/* A NULL key makes the pool's state its key. */
struct m9e_type *pool_attach(const void *key, size_t, u_int align,
    u_int align_offset, const char *wchan, int ipl, m9e_site);

/* Never NULL: there is no going on without a pool. */
struct m9e_type *pool_require(const void *key, const char *op, m9e_site);

void *pool_take(struct m9e_type *, const char *op, int flags, m9e_site);
void pool_give(struct m9e_type *, void *, m9e_site);
void pool_release_idle(struct m9e_type *, m9e_site);
void pool_limit(struct m9e_type *, int items, const char *warning);
void pool_hook(struct m9e_type *, void (*)(void *, int), void *, m9e_site);

#endif
