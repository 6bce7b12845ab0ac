/* What every allocator does on its way to the heap. */
#include "dialect/netbsd/netbsd.h"

static bool
in_run_once(void)
{
	struct m9e_held held;

	for (unsigned i = 0; m9e_lock_held(i, &held); i++)
		if (__builtin_strcmp(held.sort, SORT_ONCE) == 0)
			return true;
	return false;
}

/* RUN_ONCE has no opposite, so what it allocates is meant to stay. */
void *
allocate(const char *op, struct m9e_type *type, size_t size, unsigned how,
    m9e_site site)
{
	void *p;

	if (!m9e_constrained())
		return m9e_alloc(type, size, how, site);
	if ((how & M9_NOWAIT) == 0)
		m9e_may_wait(op, m9e_type_spec(type), size, site);
	if ((p = m9e_alloc(type, size, how, site)) != NULL && in_run_once())
		m9_keep(p);
	return p;
}

struct m9e_type *
object_pool(struct m9e_type **pool, const char *name, size_t size)
{
	const struct m9e_type_spec spec = {
		.family = M9E_POOL, .name = name, .key = pool, .item_size = size
	};

	m9e_enter();
	if (*pool == NULL || m9e_type_find(pool) != *pool)
		*pool = m9e_type_attach(&spec, NULL);
	m9e_leave();
	return *pool;
}

void *
object_alloc(const char *op, struct m9e_type **pool, const char *name,
    size_t size, m9e_site site)
{
	return allocate(
	    op, object_pool(pool, name, size), size, M9_WAITOK | M9_ZERO, site);
}
