/* rmlock(9).  The engine tracks readers, so their trackers are not needed. */
#include "dialect/freebsd/freebsd.h"

#include <sys/rmlock.h>

#ifndef RM_DUPOK
#define RM_DUPOK 0 /* it came after 13.0 */
#endif

static void
rm_make(struct rmlock *rm, const char *name, int opts, m9e_site site)
{
	const struct m9e_lock_spec spec = { .name = name,
		.sort = "rm",
		.flags = ((opts & RM_SLEEPABLE) != 0 ? 0U : M9E_LOCK_NOSLEEP) |
		    M9E_LOCK_REREAD | flag_if(opts, RM_DUPOK, M9E_LOCK_DUPOK) |
		    flag_if(opts, RM_NOWITNESS, M9E_LOCK_NOWITNESS),
		.class_name = name };

	lock_object_init(&rm->lock_object, &spec, (opts & RM_NEW) != 0, site);
	rm->lock_object.lo_flags |= flag_if(opts, RM_RECURSE, LO_RECURSABLE);
}

void
KERNEL(rm_init)(struct rmlock *rm, const char *name)
{
	rm_make(rm, name, 0, M9E_CALLER);
}

void
KERNEL(rm_init_flags)(struct rmlock *rm, const char *name, int opts)
{
	rm_make(rm, name, opts, M9E_CALLER);
}

#ifdef TREE_BEFORE_12
void
KERNEL(rm_sysinit)(const struct rm_args *args)
{
	rm_make(args->ra_rm, args->ra_desc, 0, M9E_CALLER);
}

void
KERNEL(rm_sysinit_flags)(const struct rm_args_flags *args)
{
	rm_make(args->ra_rm, args->ra_desc, args->ra_opts, M9E_CALLER);
}
#else
void
KERNEL(rm_sysinit)(void *data)
{
	const struct rm_args *args = data;

	rm_make(args->ra_rm, args->ra_desc, args->ra_flags, M9E_CALLER);
}
#endif

void
KERNEL(rm_destroy)(struct rmlock *rm)
{
	lock_object_destroy(&rm->lock_object, M9E_CALLER);
}

void
KERNEL(_rm_wlock_debug)(struct rmlock *rm, FILE_AND_LINE)
{
	m9e_lock_acquire(rm, M9E_EXCLUSIVE, M9E_CALLER);
}

void
KERNEL(_rm_wunlock_debug)(struct rmlock *rm, FILE_AND_LINE)
{
	m9e_lock_release(rm, M9E_EXCLUSIVE, M9E_CALLER);
}

int
KERNEL(_rm_rlock_debug)(struct rmlock *rm,
    struct rm_priotracker *tracker __unused, int trying, FILE_AND_LINE)
{
	const struct m9e_lock_status s = m9e_lock_status(rm);

	if (!trying && s.mine != 0 && !s.exclusive &&
	    (rm->lock_object.lo_flags & LO_RECURSABLE) == 0)
		m9e_rule_panics(M9_LOCK_MISUSE, M9E_CALLER,
		    "a reader took an rmlock again, which needs RM_RECURSE",
		    "rm_rlock: recursed on non-recursive rmlock %s @ %s",
		    s.name, m9e_where(M9E_CALLER));
	return m9e_lock_acquire(
	    rm, M9E_SHARED | (trying ? M9E_TRY : 0U), M9E_CALLER);
}

void
KERNEL(_rm_runlock_debug)(
    struct rmlock *rm, struct rm_priotracker *tracker __unused, FILE_AND_LINE)
{
	m9e_lock_release(rm, M9E_SHARED, M9E_CALLER);
}

int
KERNEL(rm_wowned)(const struct rmlock *rm)
{
	return KERNEL(_lock_depth)(&rm->lock_object) != 0;
}

void
KERNEL(_rm_assert)(const struct rmlock *rm, int what, FILE_AND_LINE)
{
	lock_object_assert(&rm->lock_object, what, M9E_CALLER);
}
