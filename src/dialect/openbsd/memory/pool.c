/* pool(9) and dma_alloc(9). */
#include "dialect/openbsd/openbsd.h"

#include <sys/pool.h>

/* The kernel keeps its lists in the items that are free. */
#define SMALLEST_ITEM	     ((size_t)16)
#define SMALLEST_CACHED_ITEM ((size_t)32)

#define DMA_SMALLEST ((size_t)16)
#define DMA_LARGEST  ((size_t)65536)

struct pool_allocator KERNEL(pool_allocator_single);
struct pool_allocator KERNEL(pool_allocator_multi);

static struct m9e_type *
type_of(const struct pool *pp, const char *op, m9e_site site)
{
	struct m9e_type *type = m9e_type_find(pp);

	if (type == NULL) {
		struct m9e_report r = { .kind = M9_BAD_TYPE,
			.fatal = true,
			.address = pp,
			.site = site };

		m9e_sentence(&r,
		    "%s was given a pool that was never initialised, or has "
		    "been destroyed",
		    op);
		m9e_raise(&r);
	}
	return type;
}

static void
check_level(const struct pool *pp, const char *function, m9e_site site)
{
	if (spl_outranked(pp->pr_ipl)) {
		struct m9e_report r = { .kind = M9_BAD_CONTEXT,
			.type = pp->pr_wchan,
			.size = pp->pr_size,
			.site = site,
			.verb = "called" };

		m9e_sentence(&r,
		    "pool \"%s\" was used from an interrupt above its level of "
		    "%d",
		    pp->pr_wchan, pp->pr_ipl);
		splassert_words(&r, pp->pr_ipl, m9e_context.ipl, function);
		m9e_raise(&r);
	}
}

/* Check a request's flags, and say what they ask of the engine. */
static unsigned
how_for(int flags, const char *op, const struct m9e_type *type, size_t size,
    m9e_site site)
{
	if ((flags & PR_WAITOK) != 0)
		m9e_may_wait(op, m9e_type_spec(type), size, site);
	if ((flags & (PR_WAITOK | PR_NOWAIT)) == 0)
		assertion_fails(M9_BAD_FLAGS, site,
		    "a pool needs either PR_WAITOK or PR_NOWAIT",
		    "flags & (PR_WAITOK | PR_NOWAIT)");
	return ((flags & PR_NOWAIT) != 0 ? M9E_NOWAIT : M9_WAITOK) |
	    ((flags & PR_LIMITFAIL) != 0 ? M9E_FAIL_LIMIT : 0U) |
	    ((flags & PR_ZERO) != 0 ? M9_ZERO : 0U);
}

static void
check_rwlock_waits(int pool_flags, int flags, m9e_site site)
{
	if ((pool_flags & PR_RWLOCK) != 0 && (flags & PR_WAITOK) == 0)
		assertion_fails(M9_BAD_FLAGS, site,
		    "a pool with PR_RWLOCK needs PR_WAITOK",
		    "flags & PR_WAITOK");
}

static bool
is_item(const void *item, m9e_site site)
{
	if (item == NULL)
		m9e_rule_panics(M9_NULL_FREE, site,
		    "NULL was returned to a pool", "pool_put: NULL item");
	return item != NULL;
}

/* This and pool_destroy take the rwlock of the list of pools. */
void
KERNEL(pool_init)(struct pool *pp, size_t size, u_int align, int ipl, int flags,
    const char *name, struct pool_allocator *allocator)
{
	const struct m9e_type *before = m9e_type_find(pp);
	const struct m9e_type_spec spec = { .family = M9E_POOL,
		.name = name,
		.key = pp,
		.item_size = size,
		.item_align = align & -align };

	(void)allocator;
	m9e_may_sleep("pool_init", NULL, M9E_CALLER);
	check_rwlock_waits(flags, flags, M9E_CALLER);
	if (before != NULL && m9e_type_fresh(before))
		m9e_rule_panics(M9_BAD_TYPE, M9E_CALLER,
		    "a pool was initialised again without pool_destroy",
		    "pool_init: pool %s already on list", name);
	*pp = (struct pool){ .pr_size = (u_int)size,
		.pr_hardlimit = UINT_MAX,
		.pr_wchan = name,
		.pr_flags = flags,
		.pr_ipl = ipl };
	m9e_type_attach(&spec, M9E_CALLER);
}

void
KERNEL(pool_destroy)(struct pool *pp)
{
	m9e_may_sleep("pool_destroy", NULL, M9E_CALLER);
	m9e_type_detach(type_of(pp, "pool_destroy", M9E_CALLER), M9E_CALLER);
}

/* The engine takes a limit of 0 for none, so that one is kept here. */
static void *
refuse(const struct pool *pp, unsigned how, m9e_site site)
{
	if ((how & M9E_FAIL_LIMIT) == 0) {
		struct m9e_report r = { .kind = M9_OUT_OF_SPACE,
			.fatal = true,
			.type = pp->pr_wchan,
			.size = pp->pr_size,
			.site = site,
			.verb = "requested" };

		m9e_sentence(
		    &r, "pool_get waits on a pool whose hard limit is 0");
		m9e_raise(&r);
	}
	return NULL;
}

void *
KERNEL(pool_get)(struct pool *pp, int flags)
{
	struct m9e_type *type = type_of(pp, "pool_get", M9E_CALLER);
	const size_t size = m9e_type_spec(type)->item_size;
	const unsigned how =
	    how_for(flags, "pool_get with PR_WAITOK", type, size, M9E_CALLER);

	check_rwlock_waits(pp->pr_flags, flags, M9E_CALLER);
	if ((flags & PR_WAITOK) == 0)
		check_level(pp, "pool_do_get", M9E_CALLER);
	if (__atomic_load_n(&pp->pr_hardlimit, __ATOMIC_RELAXED) == 0)
		return refuse(pp, how, M9E_CALLER);
	return m9e_alloc(type, size, how, M9E_CALLER);
}

void
KERNEL(pool_put)(struct pool *pp, void *item)
{
	struct m9e_type *type = type_of(pp, "pool_put", M9E_CALLER);

	if ((pp->pr_flags & PR_RWLOCK) != 0)
		m9e_may_sleep("pool_put with PR_RWLOCK", NULL, M9E_CALLER);
	check_level(pp, "pool_do_put", M9E_CALLER);
	if (is_item(item, M9E_CALLER))
		m9e_free(item, type, M9E_ANY_SIZE, M9E_CALLER);
}

static int
set_hard_limit(struct pool *pp, u_int limit, m9e_site site)
{
	struct m9e_type *type = type_of(pp, "pool_sethardlimit", site);
	struct m9_type_stats stats;

	m9e_type_stats(type, &stats);
	if (limit < stats.in_use)
		return EINVAL;
	__atomic_store_n(&pp->pr_hardlimit, limit, __ATOMIC_RELAXED);
	m9e_type_limit(type, limit != UINT_MAX ? limit : 0);
	return 0;
}

#ifdef POOL_LIMIT_TAKES_WARNING
int
KERNEL(pool_sethardlimit)(
    struct pool *pp, u_int limit, const char *warning, int interval)
{
	(void)warning;
	(void)interval;
	return set_hard_limit(pp, limit, M9E_CALLER);
}
#else
int
KERNEL(pool_sethardlimit)(struct pool *pp, u_int limit)
{
	return set_hard_limit(pp, limit, M9E_CALLER);
}
#endif

/* The heap keeps the pages and the sleepers; these only check the pool. */
int
KERNEL(pool_prime)(struct pool *pp, int items)
{
	(void)items;
	type_of(pp, "pool_prime", M9E_CALLER);
	return 0;
}

int
KERNEL(pool_reclaim)(struct pool *pp)
{
	type_of(pp, "pool_reclaim", M9E_CALLER);
	return 0;
}

void
KERNEL(pool_wakeup)(struct pool *pp)
{
	type_of(pp, "pool_wakeup", M9E_CALLER);
}

void
KERNEL(pool_cache_init)(struct pool *pp)
{
	const struct m9e_type_spec *spec =
	    m9e_type_spec(type_of(pp, "pool_cache_init", M9E_CALLER));
	const size_t align =
	    spec->item_align != 0 ? spec->item_align : sizeof(long);

	m9e_may_sleep("pool_cache_init", NULL, M9E_CALLER);
	if (howmany(MAX(spec->item_size, SMALLEST_ITEM), align) * align <
	    SMALLEST_CACHED_ITEM)
		assertion_fails(M9_PANIC, M9E_CALLER,
		    "a pool with per-CPU caches needs items of 32 bytes or "
		    "more",
		    "pp->pr_size >= sizeof(struct pool_cache_item)");
}

void
KERNEL(pool_setlowat)(struct pool *pp, int items)
{
	(void)items;
	type_of(pp, "pool_setlowat", M9E_CALLER);
}

void
KERNEL(pool_sethiwat)(struct pool *pp, int items)
{
	(void)items;
	type_of(pp, "pool_sethiwat", M9E_CALLER);
}

void
KERNEL(pool_set_constraints)(struct pool *pp, const struct kmem_pa_mode *mode)
{
	(void)mode;
	type_of(pp, "pool_set_constraints", M9E_CALLER);
}

/* The kernel has a pool for each power of two; here they count as one. */
static struct m9e_type *
dma_type(void)
{
	static const struct m9e_type_spec spec = {
		.family = M9E_KMEM, .name = "dma", .key = &spec
	};

	return type_on_demand(&spec);
}

void
pool_attach_types(void)
{
	dma_type();
}

static size_t
dma_bucket(size_t size)
{
	size_t bucket = DMA_SMALLEST;

	while (bucket < size && bucket <= DMA_LARGEST)
		bucket *= 2;
	return bucket;
}

void *
KERNEL(dma_alloc)(size_t size, int flags)
{
	struct m9e_type *type = dma_type();

	if (size > DMA_LARGEST)
		return NULL;
	return m9e_alloc(type, size,
	    how_for(flags, "dma_alloc with PR_WAITOK", type, size, M9E_CALLER),
	    M9E_CALLER);
}

/* The size only picks the pool, so any in the same bucket will do. */
void
KERNEL(dma_free)(void *item, size_t size)
{
	struct m9e_block block;

	if ((item == NULL && size > DMA_LARGEST) ||
	    !is_item(item, M9E_CALLER) ||
	    !m9e_block(item, "dma_free", &block, M9E_CALLER))
		return;
	m9e_free(item, dma_type(),
	    dma_bucket(size) == dma_bucket(block.size) ? M9E_ANY_SIZE : size,
	    M9E_CALLER);
}
