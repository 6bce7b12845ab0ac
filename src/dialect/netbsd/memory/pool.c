/* pool(9).  Each item is a block of the heap, and no pool holds idle ones. */
#include "dialect/netbsd/locks/lockdebug.h"
#include "dialect/netbsd/memory/pool.h"

#include <sys/intr.h>

_Static_assert(sizeof(struct pool_state) <= M9E_TYPE_DATA, "pool state fits");

struct pool_allocator KERNEL(pool_allocator_kmem);
struct pool_allocator KERNEL(pool_allocator_nointr);
#ifdef M9_KERNEL_TREE
struct pool_allocator KERNEL(pool_allocator_meta);
#endif

static const char *
name_of(const struct m9e_type *pool)
{
	return m9e_type_spec(pool)->name;
}

static unsigned long
items_out(const struct m9e_type *pool)
{
	struct m9_type_stats stats;

	m9e_type_stats(pool, &stats);
	return stats.in_use;
}

struct m9e_type *
pool_attach(const void *key, size_t size, u_int align, u_int align_offset,
    const char *wchan, int ipl, m9e_site site)
{
	const size_t offset =
	    align != 0 ? (align - align_offset % align) % align : 0;
	const struct m9e_type_spec spec = { .family = M9E_POOL,
		.name = wchan,
		.key = key,
		.item_size = offset + size,
		.item_align = align };
	struct m9e_type *pool;

	if ((align & (align - 1)) != 0)
		m9e_panic(site,
		    "pool_init: %s: alignment %u is not a power of two", wchan,
		    align);
	pool = m9e_type_attach(&spec, site);
	*pool_state(pool) = (struct pool_state){ .ipl = ipl, .offset = offset };
	return pool;
}

struct m9e_type *
pool_require(const void *key, const char *op, m9e_site site)
{
	struct m9e_type *pool = m9e_type_find(key);

	if (pool == NULL) {
		struct m9e_report r = { .kind = M9_BAD_TYPE,
			.fatal = true,
			.address = key,
			.site = site };

		m9e_sentence(&r,
		    "%s was given a pool that was never initialised, or has "
		    "been destroyed",
		    op);
		m9e_panics(&r, "%s: pool not initialized?", op);
		m9e_raise(&r);
	}
	return pool;
}

/* A pool's lock is an adaptive mutex, unless its IPL makes it spin. */
static void
check_level(struct m9e_type *pool, bool taking, m9e_site site)
{
	const int ipl = pool_state(pool)->ipl;
	struct m9e_report r;

	if (!in_any_interrupt() || m9e_context.cold || ipl >= IPL_VM)
		return;
	if (!in_hard_interrupt() && (ipl != IPL_NONE || !taking))
		return;
	r = (struct m9e_report){ .kind = M9_BAD_CONTEXT,
		.type = name_of(pool),
		.site = site,
		.verb = "called" };
	m9e_sentence(&r,
	    "pool \"%s\" was used in an interrupt above the IPL that it was "
	    "given",
	    name_of(pool));
	if (ipl == IPL_NONE && taking)
		m9e_panics(&r,
		    "pool '%s' is IPL_NONE, but called from interrupt context",
		    name_of(pool));
	else
		m9e_panics(&r,
		    "LOCKDEBUG: Mutex error: lockdebug_wantlock: acquiring "
		    "sleep lock from interrupt context");
	m9e_raise(&r);
}

static bool
at_hard_limit(struct m9e_type *pool)
{
	const unsigned long limit = pool_state(pool)->hard_limit;

	return limit != 0 && items_out(pool) >= limit;
}

/*
 * In a shortage the kernel calls the drain hook, and tries once more.  That is
 * worth a request only if the hook freed memory, and no rule made the shortage.
 */
static void *
take_block(struct m9e_type *pool, const char *op, int flags, unsigned how,
    m9e_site site)
{
	const struct pool_state *state = pool_state(pool);
	const size_t size = m9e_type_spec(pool)->item_size;
	const unsigned long injected = state->drain != NULL ? m9_injected() : 0;
	void *block = allocate(op, pool, size, how, site);
	size_t used;

	if (block != NULL || state->drain == NULL || at_hard_limit(pool))
		return block;
	used = m9e_memory_used();
	state->drain(state->drain_arg, flags);
	if (m9_injected() != injected || m9e_memory_used() >= used)
		return NULL;
	return allocate(op, pool, size, how, site);
}

void *
pool_take(struct m9e_type *pool, const char *op, int flags, m9e_site site)
{
	const struct pool_state *state = pool_state(pool);
	unsigned how = ((flags & PR_WAITOK) != 0 ? M9_WAITOK : M9E_NOWAIT) |
	    ((flags & PR_LIMITFAIL) != 0 ? M9E_FAIL_LIMIT : 0U) |
	    ((flags & PR_ZERO) != 0 ? M9_ZERO : 0U);
	char *block;

#ifdef POOL_NEEDS_WAIT_FLAG
	if (((flags & PR_WAITOK) != 0) == ((flags & PR_NOWAIT) != 0))
		m9e_rule_panics(M9_BAD_FLAGS, site,
		    "pool(9) needs one of PR_WAITOK and PR_NOWAIT", "%s",
		    ASSERTION("!(flags & PR_NOWAIT) != !(flags & PR_WAITOK)"));
#endif
	check_level(pool, true, site);
	if (state->ipl < IPL_VM && (flags & PR_WAITOK) == 0)
		lockdebug_hidden_mutex("pool_get", site);
	if (state->drain != NULL && at_hard_limit(pool))
		state->drain(state->drain_arg, flags);
	if (state->primed != 0 && items_out(pool) < state->primed &&
	    !at_hard_limit(pool))
		how |= M9E_IN_PLACE;
	if ((block = take_block(pool, op, flags, how, site)) != NULL)
		return block + state->offset;
	if (state->warning != NULL && at_hard_limit(pool))
		printf("%s\n", state->warning);
	return NULL;
}

void
pool_give(struct m9e_type *pool, void *item, m9e_site site)
{
	check_level(pool, false, site);
	if (item == NULL)
		m9e_rule_panics(M9_NULL_FREE, site, "NULL was put in a pool",
		    "pool_put: %s: page header missing", name_of(pool));
	else
		m9e_free((char *)item - pool_state(pool)->offset, pool,
		    M9E_ANY_SIZE, site);
}

void
pool_release_idle(struct m9e_type *pool, m9e_site site)
{
	const struct pool_state *state = pool_state(pool);

	if (in_any_interrupt())
		m9e_rule_panics(M9_BAD_CONTEXT, site,
		    "a pool was reclaimed in an interrupt",
		    ASSERTION("!cpu_intr_p() && !cpu_softintr_p()"));
	if (state->drain != NULL)
		state->drain(state->drain_arg, PR_NOWAIT);
}

void
pool_limit(struct m9e_type *pool, int items, const char *warning)
{
	pool_state(pool)->hard_limit = (u_int)items;
	pool_state(pool)->warning = warning;
	m9e_type_limit(pool, (u_int)items);
}

void
pool_hook(
    struct m9e_type *pool, void (*drain)(void *, int), void *arg, m9e_site site)
{
	struct pool_state *state = pool_state(pool);

	if (state->drain != NULL && m9e_type_fresh(pool))
		m9e_panic(site, "pool_set_drain_hook(%s): already set",
		    name_of(pool));
	state->drain = drain;
	state->drain_arg = arg;
}

void
KERNEL(pool_init)(struct pool *pp, size_t size, u_int align, u_int align_offset,
    int flags __unused, const char *wchan, struct pool_allocator *allocator,
    int ipl)
{
	const struct m9e_type *old = m9e_type_find(pp);

	if (old != NULL && m9e_type_fresh(old))
		m9e_rule_panics(M9_BAD_TYPE, M9E_CALLER,
		    "a pool was initialised twice, and not destroyed between",
		    "pool_init: pool %s already initialised", wchan);
	if (size > M9E_PAGE_SIZE &&
	    (allocator == NULL || allocator == &KERNEL(pool_allocator_kmem) ||
		allocator == &KERNEL(pool_allocator_nointr)))
		m9e_rule_panics(M9_TOO_LARGE, M9E_CALLER,
		    "an item of more than a page needs an allocator of its own",
		    "pool_init: pool item size (%zu) too large", size);
	pool_attach(pp, size, align, align_offset, wchan, ipl, M9E_CALLER);
	pp->pr_wchan = wchan;
	pp->pr_size = (unsigned)size;
}

void
KERNEL(pool_destroy)(struct pool *pp)
{
	m9e_type_detach(
	    pool_require(pp, "pool_destroy", M9E_CALLER), M9E_CALLER);
}

void *
KERNEL(pool_get)(struct pool *pp, int flags)
{
	return pool_take(pool_require(pp, "pool_get", M9E_CALLER),
	    "pool_get with PR_WAITOK", flags, M9E_CALLER);
}

void
KERNEL(pool_put)(struct pool *pp, void *item)
{
	struct m9e_type *pool = pool_require(pp, "pool_put", M9E_CALLER);

	/* A cache takes an object back without this lock. */
	if (pool_state(pool)->ipl < IPL_VM)
		lockdebug_hidden_mutex("pool_put", M9E_CALLER);
	pool_give(pool, item, M9E_CALLER);
}

void
KERNEL(pool_sethardlimit)(
    struct pool *pp, int items, const char *warning, int ratecap __unused)
{
	pool_limit(
	    pool_require(pp, "pool_sethardlimit", M9E_CALLER), items, warning);
}

void
KERNEL(pool_set_drain_hook)(
    struct pool *pp, void (*drain)(void *, int), void *arg)
{
	pool_hook(pool_require(pp, "pool_set_drain_hook", M9E_CALLER), drain,
	    arg, M9E_CALLER);
}

/* The kernel never takes these pages back, so a driver may count on them. */
#ifdef POOL_PRIME_SETS_TOTAL
void
KERNEL(pool_prime)(struct pool *pp, int items)
{
	pool_state(pool_require(pp, "pool_prime", M9E_CALLER))->primed =
	    (u_int)MAX(items, 0);
}
#else
int
KERNEL(pool_prime)(struct pool *pp, int items)
{
	pool_state(pool_require(pp, "pool_prime", M9E_CALLER))->primed +=
	    (u_int)MAX(items, 0);
	return 0;
}
#endif

/* There are no idle items to give back. */
int
KERNEL(pool_reclaim)(struct pool *pp)
{
	pool_release_idle(
	    pool_require(pp, "pool_reclaim", M9E_CALLER), M9E_CALLER);
	return 0;
}

/* These tune the stock of idle items, so only the pool is checked. */
void
KERNEL(pool_setlowat)(struct pool *pp, int items __unused)
{
	pool_require(pp, "pool_setlowat", M9E_CALLER);
}

void
KERNEL(pool_sethiwat)(struct pool *pp, int items __unused)
{
	pool_require(pp, "pool_sethiwat", M9E_CALLER);
}
