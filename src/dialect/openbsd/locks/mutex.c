/* mutex(9): spin locks that raise the interrupt level. */
#include "dialect/openbsd/openbsd.h"

static struct m9e_lock_spec
spec_of(const struct mutex *mtx)
{
	return (struct m9e_lock_spec){ .sort = sort_mutex,
		.flags = M9E_LOCK_SPIN,
		.ipl = mtx->mtx_wantipl };
}

void
KERNEL(_mtx_init_flags)(struct mutex *mtx, int ipl, const char *name, int flags,
    const struct lock_type *type)
{
	*mtx = (struct mutex){ .mtx_wantipl = __MUTEX_IPL(ipl),
		.mtx_lock_obj = { .lo_type = type,
		    .lo_name = name,
		    .lo_flags = MTX_LO_FLAGS(flags) } };
	witness_attach(mtx, &mtx->mtx_lock_obj, spec_of(mtx), M9E_CALLER);
}

bool
mutex_acquire(struct mutex *mtx, unsigned how, m9e_site site)
{
	const int before = m9e_context.ipl;

	witness_adopt(mtx, &mtx->mtx_lock_obj, spec_of(mtx), site);
	if (!m9e_lock_acquire(mtx, M9E_EXCLUSIVE | how, site))
		return false;
	/* After a finding it may not be held, and may lie in a freed block. */
	if (m9k_mtx_owned(mtx))
		mtx->mtx_oldipl = before;
	return true;
}

/* Each restores the level that it found, even if another is still held. */
void
mutex_release(struct mutex *mtx, m9e_site site)
{
	int level;

	witness_adopt(mtx, &mtx->mtx_lock_obj, spec_of(mtx), site);
	level = m9k_mtx_owned(mtx) ? mtx->mtx_oldipl : m9e_context.ipl;
	m9e_lock_release(mtx, M9E_EXCLUSIVE, site);
	m9e_spl_raise(level, site);
	m9e_spl_set(level);
}

int
m9k_mtx_owned(const struct mutex *mtx)
{
	return m9e_lock_status(mtx).mine != 0;
}

void
KERNEL(mtx_enter)(struct mutex *mtx)
{
	mutex_acquire(mtx, 0, M9E_CALLER);
}

/* To its owner, even a try is recursion. */
int
KERNEL(mtx_enter_try)(struct mutex *mtx)
{
	return mutex_acquire(
	    mtx, m9k_mtx_owned(mtx) ? 0U : M9E_TRY, M9E_CALLER);
}

void
KERNEL(mtx_leave)(struct mutex *mtx)
{
	mutex_release(mtx, M9E_CALLER);
}

void
m9k_mtx_assert(const struct mutex *mtx, int owned, const char *function)
{
	if (m9k_mtx_owned(mtx) != owned)
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    owned ? "a mutex that must be held here is not" :
			    "a mutex that must not be held here is",
		    "mutex %p %sheld in %s", (const void *)mtx,
		    owned ? "not " : "", function);
}
