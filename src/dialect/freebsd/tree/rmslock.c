/* The sleepable read-mostly locks of 13 and later. */
#include "dialect/freebsd/freebsd.h"

#include <sys/rmlock.h>

#if __FreeBSD_version >= 1300000 && __has_include(<sys/_rmlock.h>)
void
KERNEL(rms_init)(struct rmslock *rms, const char *name)
{
	const struct m9e_lock_spec spec = { .name = name,
		.sort = "rms",
		.flags =
		    M9E_LOCK_SLEEPS | M9E_LOCK_REREAD | M9E_LOCK_NOWITNESS };

	m9e_lock_init(rms, &spec, M9E_CALLER);
	*rms = (struct rmslock){ .owner = NULL };
}

void
KERNEL(rms_destroy)(struct rmslock *rms)
{
	m9e_lock_destroy(rms, M9E_CALLER);
}

/* The tree's assertions read owner and debug_readers. */
static bool
begin_reading(struct rmslock *rms, unsigned how, m9e_site site)
{
	if (!m9e_lock_acquire(rms, M9E_SHARED | how, site))
		return false;
	__atomic_fetch_add(&rms->debug_readers, 1, __ATOMIC_RELAXED);
	return true;
}

static void
release(struct rmslock *rms, bool exclusive, m9e_site site)
{
	if (exclusive)
		rms->owner = NULL;
	else
		__atomic_fetch_sub(&rms->debug_readers, 1, __ATOMIC_RELAXED);
	m9e_lock_release(rms, exclusive ? M9E_EXCLUSIVE : M9E_SHARED, site);
}

void
KERNEL(rms_rlock)(struct rmslock *rms)
{
	begin_reading(rms, 0, M9E_CALLER);
}

int
KERNEL(rms_try_rlock)(struct rmslock *rms)
{
	return begin_reading(rms, M9E_TRY, M9E_CALLER);
}

void
KERNEL(rms_runlock)(struct rmslock *rms)
{
	release(rms, false, M9E_CALLER);
}

void
KERNEL(rms_wlock)(struct rmslock *rms)
{
	m9e_lock_acquire(rms, M9E_EXCLUSIVE, M9E_CALLER);
	rms->owner = KERNEL(_curthread)();
}

void
KERNEL(rms_wunlock)(struct rmslock *rms)
{
	release(rms, true, M9E_CALLER);
}

void
KERNEL(rms_unlock)(struct rmslock *rms)
{
	release(rms, m9e_lock_status(rms).exclusive, M9E_CALLER);
}
#endif
