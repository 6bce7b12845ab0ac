/* rwlock(9): readers or a writer, none of whom may sleep. */
#include "dialect/freebsd/freebsd.h"

#include <sys/rwlock.h>

static void
rw_make(void *lo, const char *name, int opts, m9e_site site)
{
	const struct m9e_lock_spec spec = { .name = name,
		.sort = "rw",
		.flags = M9E_LOCK_NOSLEEP | M9E_LOCK_REREAD |
		    flag_if(opts, RW_RECURSE, M9E_LOCK_RECURSE) |
		    flag_if(opts, RW_DUPOK, M9E_LOCK_DUPOK) |
		    flag_if(opts, RW_NOWITNESS, M9E_LOCK_NOWITNESS),
		.class_name = name };

	lock_object_init(lo, &spec, (opts & RW_NEW) != 0, site);
}

void
KERNEL(_rw_init_flags)(volatile void *cookie, const char *name, int opts)
{
	rw_make(LOCK_OF(cookie), name, opts, M9E_CALLER);
}

#ifdef TREE_BEFORE_12
void
KERNEL(rw_sysinit)(const struct rw_args *args)
{
	rw_make(args->ra_rw, args->ra_desc, 0, M9E_CALLER);
}

void
KERNEL(rw_sysinit_flags)(const struct rw_args_flags *args)
{
	rw_make(args->ra_rw, args->ra_desc, args->ra_flags, M9E_CALLER);
}
#else
void
KERNEL(rw_sysinit)(void *data)
{
	const struct rw_args *args = data;

	rw_make(args->ra_rw, args->ra_desc, args->ra_flags, M9E_CALLER);
}
#endif

void
KERNEL(_rw_destroy)(volatile void *cookie)
{
	lock_object_destroy(LOCK_OF(cookie), M9E_CALLER);
}

void
KERNEL(__rw_rlock)(volatile void *cookie, FILE_AND_LINE)
{
	m9e_lock_acquire(LOCK_OF(cookie), M9E_SHARED, M9E_CALLER);
}

void
KERNEL(_rw_wlock_cookie)(volatile void *cookie, FILE_AND_LINE)
{
	m9e_lock_acquire(LOCK_OF(cookie), M9E_EXCLUSIVE, M9E_CALLER);
}

int
KERNEL(__rw_try_rlock)(volatile void *cookie, FILE_AND_LINE)
{
	return m9e_lock_acquire(
	    LOCK_OF(cookie), M9E_SHARED | M9E_TRY, M9E_CALLER);
}

int
KERNEL(__rw_try_wlock)(volatile void *cookie, FILE_AND_LINE)
{
	return m9e_lock_acquire(
	    LOCK_OF(cookie), M9E_EXCLUSIVE | M9E_TRY, M9E_CALLER);
}

void
KERNEL(_rw_runlock_cookie)(volatile void *cookie, FILE_AND_LINE)
{
	m9e_lock_release(LOCK_OF(cookie), M9E_SHARED, M9E_CALLER);
}

void
KERNEL(_rw_wunlock_cookie)(volatile void *cookie, FILE_AND_LINE)
{
	m9e_lock_release(LOCK_OF(cookie), M9E_EXCLUSIVE, M9E_CALLER);
}

int
KERNEL(__rw_try_upgrade)(volatile void *cookie, FILE_AND_LINE)
{
	return m9e_lock_try_upgrade(LOCK_OF(cookie), M9E_CALLER);
}

void
KERNEL(__rw_downgrade)(volatile void *cookie, FILE_AND_LINE)
{
	m9e_lock_downgrade(LOCK_OF(cookie), M9E_CALLER);
}

int
KERNEL(_rw_wowned)(const volatile void *cookie)
{
	return KERNEL(_lock_depth)(LOCK_OF(cookie)) != 0;
}

void
KERNEL(__rw_assert)(const volatile void *cookie, int what, FILE_AND_LINE)
{
	lock_object_assert(LOCK_OF(cookie), what, M9E_CALLER);
}
