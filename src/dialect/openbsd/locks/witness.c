/*
 * From a lock_object to the engine's lock.  A static initialiser tells the
 * engine nothing, so such a lock is introduced when it is first taken, and
 * lo_witness then points at the lock to show that it has been.
 */
#include "dialect/openbsd/openbsd.h"

/* An initialiser sets none of these bits; junk and poison have some. */
#define NEVER_SET 0xb000ffffU

const char sort_mutex[] = "mutex";
const char sort_rwlock[] = "rwlock";
const char sort_rrwlock[] = "rrwlock";

void
witness_attach(const void *lock, struct lock_object *lo,
    struct m9e_lock_spec spec, m9e_site site)
{
	char name_address[2 * sizeof(void *) + 1];

	/* A class is the line that initialises it, and its name's address. */
	m9e_format(
	    name_address, sizeof(name_address), "%lx", (u_long)lo->lo_name);
	if (lo->lo_type != NULL)
		spec.class_name = name_address;
	spec.name = lo->lo_name;
	spec.class_key = lo->lo_type;
	if (spec.name == NULL && lo->lo_type != NULL)
		spec.name = lo->lo_type->lt_name;
	if ((lo->lo_flags & LO_WITNESS) == 0)
		spec.flags |= M9E_LOCK_NOWITNESS;
	if ((lo->lo_flags & (LO_DUPOK | LO_IS_VNODE)) != 0)
		spec.flags |= M9E_LOCK_DUPOK;
	m9e_lock_init(lock, &spec, site);
	__atomic_store_n(&lo->lo_witness, (struct witness *)(uintptr_t)lock,
	    __ATOMIC_RELEASE);
}

static bool
is_attached(const void *lock, const struct lock_object *lo)
{
	return (const void *)__atomic_load_n(
		   &lo->lo_witness, __ATOMIC_ACQUIRE) == lock;
}

/* A zeroed lock happens to work, but a mutex would block no interrupt. */
static void
report_zeroed(const void *lock, const struct lock_object *lo, const char *sort,
    m9e_site site)
{
	struct m9e_report r = {
		.kind = M9_LOCK_MISUSE, .address = lock, .site = site
	};

	m9e_sentence(
	    &r, "the %s was never initialised: it is all zeroes", sort);
	m9e_prints(
	    &r, "witness: lock_object uninitialized: %p", (const void *)lo);
	m9e_raise(&r);
}

/* Junk and poison are left for the engine, which knows one from the other. */
void
witness_adopt(const void *lock, struct lock_object *lo,
    struct m9e_lock_spec spec, m9e_site site)
{
	if (is_attached(lock, lo))
		return;
	m9e_enter();
	if (!is_attached(lock, lo) && (lo->lo_flags & NEVER_SET) == 0) {
		if ((lo->lo_flags & LO_INITIALIZED) == 0)
			report_zeroed(lock, lo, spec.sort, site);
		witness_attach(lock, lo, spec, site);
	}
	m9e_leave();
}

void
witness_queue_enter(const void *queue, const char *name, m9e_site site)
{
	const struct m9e_lock_spec spec = { .name = name,
		.sort = "queue",
		.flags = M9E_LOCK_SLEEPS | M9E_LOCK_REREAD };

	m9e_lock_adopt(queue, &spec, site);
	m9e_lock_acquire(queue, M9E_SHARED, site);
}

void
witness_queue_leave(const void *queue, m9e_site site)
{
	m9e_lock_release(queue, M9E_SHARED, site);
}
