/*
 * pool_cache(9), as a cache that always misses: each get constructs and each
 * put destructs, so that an object which was put back is freed memory.  The
 * handle lies outside the heap, and outlives a reset as a static pool does.
 */
#include "dialect/netbsd/memory/pool.h"

static struct m9e_type *
attach(const void *key, size_t size, u_int align, u_int align_offset,
    const char *wchan, int ipl, int (*ctor)(void *, void *, int),
    void (*dtor)(void *, void *), void *arg, m9e_site site)
{
	struct m9e_type *pool =
	    pool_attach(key, size, align, align_offset, wchan, ipl, site);

	pool_state(pool)->ctor = ctor;
	pool_state(pool)->dtor = dtor;
	pool_state(pool)->arg = arg;
	return pool;
}

pool_cache_t
KERNEL(pool_cache_init)(size_t size, u_int align, u_int align_offset,
    u_int flags __unused, const char *wchan,
    struct pool_allocator *allocator __unused, int ipl,
    int (*ctor)(void *, void *, int), void (*dtor)(void *, void *), void *arg)
{
	m9e_may_sleep("pool_cache_init", NULL, M9E_CALLER);
	return m9e_type_data(attach(NULL, size, align, align_offset, wchan, ipl,
	    ctor, dtor, arg, M9E_CALLER));
}

void
KERNEL(pool_cache_destroy)(pool_cache_t pc)
{
	m9e_may_sleep("pool_cache_destroy", NULL, M9E_CALLER);
	m9e_type_detach(
	    pool_require(pc, "pool_cache_destroy", M9E_CALLER), M9E_CALLER);
}

/* Only a tree's headers show enough of a cache for a caller to embed one. */
#ifdef M9_KERNEL_TREE
void
KERNEL(pool_cache_bootstrap)(pool_cache_t pc, size_t size, u_int align,
    u_int align_offset, u_int flags __unused, const char *wchan,
    struct pool_allocator *allocator __unused, int ipl,
    int (*ctor)(void *, void *, int), void (*dtor)(void *, void *), void *arg)
{
	attach(pc, size, align, align_offset, wchan, ipl, ctor, dtor, arg,
	    M9E_CALLER);
}

void
KERNEL(pool_cache_bootstrap_destroy)(pool_cache_t pc)
{
	m9e_type_detach(
	    pool_require(pc, "pool_cache_bootstrap_destroy", M9E_CALLER),
	    M9E_CALLER);
}
#endif

void *
KERNEL(pool_cache_get_paddr)(pool_cache_t pc, int flags, paddr_t *physical)
{
	struct m9e_type *pool = pool_require(pc, "pool_cache_get", M9E_CALLER);
	const struct pool_state *state = pool_state(pool);
	void *object =
	    pool_take(pool, "pool_cache_get with PR_WAITOK", flags, M9E_CALLER);

	if (physical != NULL)
		*physical = POOL_PADDR_INVALID;
	if (object != NULL && state->ctor != NULL &&
	    state->ctor(state->arg, object, flags) != 0) {
		pool_give(pool, object, M9E_CALLER);
		return NULL;
	}
	return object;
}

/* The destructor sees only what is a live object of its own cache. */
static void
destruct(pool_cache_t pc, void *object, const char *op, m9e_site site)
{
	struct m9e_type *pool = pool_require(pc, op, site);
	const struct pool_state *state = pool_state(pool);
	struct m9e_block block;

	if (object != NULL && state->dtor != NULL) {
		if (!m9e_block(
			(char *)object - state->offset, op, &block, site))
			return;
		if (block.type == pool)
			state->dtor(state->arg, object);
	}
	pool_give(pool, object, site);
}

void
KERNEL(pool_cache_put_paddr)(
    pool_cache_t pc, void *object, paddr_t physical __unused)
{
	destruct(pc, object, "pool_cache_put", M9E_CALLER);
}

void
KERNEL(pool_cache_destruct_object)(pool_cache_t pc, void *object)
{
	destruct(pc, object, "pool_cache_destruct_object", M9E_CALLER);
}

void
KERNEL(pool_cache_sethardlimit)(
    pool_cache_t pc, int items, const char *warning, int ratecap __unused)
{
	pool_limit(pool_require(pc, "pool_cache_sethardlimit", M9E_CALLER),
	    items, warning);
}

void
KERNEL(pool_cache_set_drain_hook)(
    pool_cache_t pc, void (*drain)(void *, int), void *arg)
{
	pool_hook(pool_require(pc, "pool_cache_set_drain_hook", M9E_CALLER),
	    drain, arg, M9E_CALLER);
}

/* The rest act on idle objects, of which there are none. */
void
KERNEL(pool_cache_invalidate)(pool_cache_t pc)
{
	pool_require(pc, "pool_cache_invalidate", M9E_CALLER);
	m9e_may_sleep("pool_cache_invalidate", NULL, M9E_CALLER);
}

bool
KERNEL(pool_cache_reclaim)(pool_cache_t pc)
{
	pool_release_idle(
	    pool_require(pc, "pool_cache_reclaim", M9E_CALLER), M9E_CALLER);
	return false;
}

void
KERNEL(pool_cache_setlowat)(pool_cache_t pc, int items __unused)
{
	pool_require(pc, "pool_cache_setlowat", M9E_CALLER);
}

void
KERNEL(pool_cache_sethiwat)(pool_cache_t pc, int items __unused)
{
	pool_require(pc, "pool_cache_sethiwat", M9E_CALLER);
}
