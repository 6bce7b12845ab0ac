/* sx(9): shared or exclusive, and its holder may sleep. */
#include "dialect/freebsd/freebsd.h"

#include <sys/sx.h>

static void
sx_make(struct sx *sx, const char *name, int opts, m9e_site site)
{
	const struct m9e_lock_spec spec = { .name = name,
		.sort = "sx",
		.flags = M9E_LOCK_SLEEPS | M9E_LOCK_REREAD |
		    flag_if(opts, SX_RECURSE, M9E_LOCK_RECURSE) |
		    flag_if(opts, SX_DUPOK, M9E_LOCK_DUPOK) |
		    flag_if(opts, SX_NOWITNESS, M9E_LOCK_NOWITNESS),
		.class_name = name };

	lock_object_init(&sx->lock_object, &spec, (opts & SX_NEW) != 0, site);
}

void
KERNEL(sx_init_flags)(struct sx *sx, const char *name, int opts)
{
	sx_make(sx, name, opts, M9E_CALLER);
}

void
KERNEL(sx_sysinit)(void *data)
{
	const struct sx_args *args = data;

	sx_make(args->sa_sx, args->sa_desc, args->sa_flags, M9E_CALLER);
}

void
KERNEL(sx_destroy)(struct sx *sx)
{
	lock_object_destroy(&sx->lock_object, M9E_CALLER);
}

static int
sx_take(struct sx *sx, unsigned how, m9e_site site)
{
	const struct m9e_lock_status s = m9e_lock_status(sx);
	const unsigned giant = s.holders > s.mine ? Giant_drop(site) : 0;

	m9e_lock_acquire(sx, how, site);
	Giant_pickup(giant, site);
	return 0;
}

int
KERNEL(_sx_slock)(struct sx *sx, int opts __unused, FILE_AND_LINE)
{
	return sx_take(sx, M9E_SHARED, M9E_CALLER);
}

int
KERNEL(_sx_xlock)(struct sx *sx, int opts __unused, FILE_AND_LINE)
{
	return sx_take(sx, M9E_EXCLUSIVE, M9E_CALLER);
}

int
KERNEL(sx_try_slock_)(struct sx *sx, FILE_AND_LINE)
{
	return m9e_lock_acquire(sx, M9E_SHARED | M9E_TRY, M9E_CALLER);
}

int
KERNEL(sx_try_xlock_)(struct sx *sx, FILE_AND_LINE)
{
	return m9e_lock_acquire(sx, M9E_EXCLUSIVE | M9E_TRY, M9E_CALLER);
}

void
KERNEL(_sx_sunlock)(struct sx *sx, FILE_AND_LINE)
{
	m9e_lock_release(sx, M9E_SHARED, M9E_CALLER);
}

void
KERNEL(_sx_xunlock)(struct sx *sx, FILE_AND_LINE)
{
	m9e_lock_release(sx, M9E_EXCLUSIVE, M9E_CALLER);
}

int
KERNEL(sx_try_upgrade_)(struct sx *sx, FILE_AND_LINE)
{
	return m9e_lock_try_upgrade(sx, M9E_CALLER);
}

void
KERNEL(sx_downgrade_)(struct sx *sx, FILE_AND_LINE)
{
	m9e_lock_downgrade(sx, M9E_CALLER);
}

void
KERNEL(_sx_assert)(const struct sx *sx, int what, FILE_AND_LINE)
{
	lock_object_assert(&sx->lock_object, what, M9E_CALLER);
}
