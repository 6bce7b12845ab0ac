/* mutex(9), and Giant. */
#include "dialect/freebsd/freebsd.h"

#define INIT_OPTIONS                                                      \
	(MTX_SPIN | MTX_QUIET | MTX_RECURSE | MTX_NOWITNESS | MTX_DUPOK | \
	    MTX_NOPROFILE | MTX_NEW)

struct mtx KERNEL(Giant);

static void
mutex_make(struct lock_object *lo, const char *name, const char *type, int opts,
    m9e_site site)
{
	const bool spin = (opts & MTX_SPIN) != 0;
	const struct m9e_lock_spec spec = { .name = name,
		.sort = spin ? SPIN_MUTEX : SLEEP_MUTEX,
		.flags = (spin ? M9E_LOCK_SPIN : M9E_LOCK_NOSLEEP) |
		    flag_if(opts, MTX_RECURSE, M9E_LOCK_RECURSE) |
		    flag_if(opts, MTX_DUPOK, M9E_LOCK_DUPOK) |
		    flag_if(opts, MTX_NOWITNESS, M9E_LOCK_NOWITNESS),
		.class_name = type != NULL ? type : name };

	if ((opts & ~INIT_OPTIONS) != 0)
		m9e_rule_panics(M9_BAD_FLAGS, site,
		    "mtx_init was given an option that is not one of its own",
		    "Assertion (opts & ~(MTX_SPIN | ...)) == 0 failed");
	lock_object_init(lo, &spec, (opts & MTX_NEW) != 0, site);
}

void
KERNEL(_mtx_init)(
    volatile void *cookie, const char *name, const char *type, int opts)
{
	mutex_make(LOCK_OF(cookie), name, type, opts, M9E_CALLER);
}

void
KERNEL(mtx_sysinit)(void *data)
{
	const struct mtx_args *args = data;

	mutex_make((struct lock_object *)args->ma_mtx, args->ma_desc, NULL,
	    args->ma_opts, M9E_CALLER);
}

/* A mutex may be destroyed by a thread that holds it once. */
void
KERNEL(_mtx_destroy)(volatile void *cookie)
{
	struct lock_object *lo = LOCK_OF(cookie);

	if (KERNEL(_lock_depth)(lo) == 1)
		m9e_lock_release(lo, M9E_EXCLUSIVE, M9E_CALLER);
	lock_object_destroy(lo, M9E_CALLER);
}

/* The mutex, once it is seen to be of the sort that op is for. */
static const struct lock_object *
mutex_for(const char *op, bool spin, volatile void *cookie, m9e_site site)
{
	const struct lock_object *lo = LOCK_OF(cookie);
	const struct m9e_lock_status s = m9e_lock_status(lo);

	if (s.known && spin != ((s.flags & M9E_LOCK_SPIN) != 0))
		m9e_rule_panics(M9_LOCK_MISUSE, site,
		    spin ?
			"a function for spin mutexes was given an MTX_DEF one" :
			"a function for MTX_DEF mutexes was given a spin mutex",
		    "%s() of %s %s @ %s", op, spin ? SLEEP_MUTEX : SPIN_MUTEX,
		    s.name, m9e_where(site));
	return lo;
}

static bool
mutex_take(const char *op, bool spin, volatile void *cookie, int opts,
    unsigned how, m9e_site site)
{
	return m9e_lock_acquire(mutex_for(op, spin, cookie, site),
	    how | M9E_EXCLUSIVE | flag_if(opts, MTX_DUPOK, M9E_ONCE_DUPOK) |
		flag_if(opts, MTX_RECURSE, M9E_ONCE_RECURSE),
	    site);
}

void
KERNEL(__mtx_lock_flags)(volatile void *cookie, int opts, FILE_AND_LINE)
{
	mutex_take("mtx_lock", false, cookie, opts, 0, M9E_CALLER);
}

void
KERNEL(__mtx_lock_spin_flags)(volatile void *cookie, int opts, FILE_AND_LINE)
{
	mutex_take("mtx_lock_spin", true, cookie, opts, 0, M9E_CALLER);
}

int
KERNEL(_mtx_trylock_flags_)(volatile void *cookie, int opts, FILE_AND_LINE)
{
	return mutex_take(
	    "mtx_trylock", false, cookie, opts, M9E_TRY, M9E_CALLER);
}

int
KERNEL(__mtx_trylock_spin_flags)(volatile void *cookie, int opts, FILE_AND_LINE)
{
	return mutex_take(
	    "mtx_trylock_spin", true, cookie, opts, M9E_TRY, M9E_CALLER);
}

void
KERNEL(__mtx_unlock_flags)(
    volatile void *cookie, int opts __unused, FILE_AND_LINE)
{
	m9e_lock_release(mutex_for("mtx_unlock", false, cookie, M9E_CALLER),
	    M9E_EXCLUSIVE, M9E_CALLER);
}

void
KERNEL(__mtx_unlock_spin_flags)(
    volatile void *cookie, int opts __unused, FILE_AND_LINE)
{
	m9e_lock_release(mutex_for("mtx_unlock_spin", true, cookie, M9E_CALLER),
	    M9E_EXCLUSIVE, M9E_CALLER);
}

void
KERNEL(__mtx_assert)(const volatile void *cookie, int what, FILE_AND_LINE)
{
	lock_object_assert(LOCK_OF(cookie), what, M9E_CALLER);
}

/* Giant may be held over a sleep, and taken before or after an sx lock. */
void
Giant_boot(void)
{
	const struct m9e_lock_spec spec = { .name = "Giant",
		.sort = SLEEP_MUTEX,
		.flags = M9E_LOCK_RECURSE | M9E_LOCK_NOWITNESS };

	lock_object_init(GIANT, &spec, true, NULL);
}

unsigned
Giant_drop(m9e_site site)
{
	const unsigned depth =
	    m9e_context.locks != 0 ? KERNEL(_lock_depth)(GIANT) : 0;

	for (unsigned i = 0; i < depth; i++)
		m9e_lock_release(GIANT, M9E_EXCLUSIVE, site);
	return depth;
}

void
Giant_pickup(unsigned depth, m9e_site site)
{
	while (depth-- != 0)
		m9e_lock_acquire(GIANT, M9E_EXCLUSIVE, site);
}

void *
alloc_without_Giant(
    struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	const unsigned depth = (how & M9_WAITOK) != 0 ? Giant_drop(site) : 0;
	void *p = m9e_alloc(type, size, how, site);

	Giant_pickup(depth, site);
	return p;
}
