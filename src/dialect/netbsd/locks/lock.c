/*
 * mutex(9) and rwlock(9).  The holder of an adaptive mutex or an rwlock may
 * sleep, and a soft interrupt may wait for either.  Locks have no classes here,
 * so their order is checked by instance.
 */
#include "dialect/netbsd/locks/lockdebug.h"

#include <sys/intr.h>
#include <sys/mutex.h>
#include <sys/rwlock.h>

/* From mutex_obj_alloc() or rw_obj_alloc(). */
struct lock_object {
	union {
		kmutex_t mutex;
		krwlock_t rwlock;
	} lock; /* first: each converts to the other */
	unsigned references;
};

static const struct m9e_lock_spec rwlock_spec = { .sort = SORT_RWLOCK };
static struct m9e_type *mutex_pool, *rwlock_pool;

#ifdef MUTEX_TYPE_IS_IGNORED
static bool
mutex_spins(kmutex_type_t type __unused, int ipl, m9e_site site __unused)
{
	return ipl >= IPL_VM;
}
#else
static bool
mutex_spins(kmutex_type_t type, int ipl, m9e_site site)
{
	if ((unsigned)type > MUTEX_NODEBUG)
		m9e_panic(site, "mutex_init: impossible type");
	if (type == MUTEX_ADAPTIVE && ipl != IPL_NONE)
		m9e_rule_panics(M9_LOCK_MISUSE, site,
		    "MUTEX_ADAPTIVE goes only with IPL_NONE",
		    ASSERTION("ipl == IPL_NONE"));
	return type == MUTEX_SPIN || type == MUTEX_NODEBUG ||
	    (type != MUTEX_ADAPTIVE && ipl >= IPL_VM);
}
#endif

static void
make_mutex(kmutex_t *mtx, kmutex_type_t type, int ipl, m9e_site site)
{
	const bool spins = mutex_spins(type, ipl, site);
	const struct m9e_lock_spec spec = { .sort = SORT_MUTEX,
		.flags = spins ? M9E_LOCK_SPIN : 0,
		.ipl = spins ? ipl : 0 };

	lockdebug_alloc(mtx, &spec, site);
}

void
KERNEL(mutex_init)(kmutex_t *mtx, kmutex_type_t type, int ipl)
{
	make_mutex(mtx, type, ipl, M9E_CALLER);
}

void
KERNEL(mutex_destroy)(kmutex_t *mtx)
{
	lockdebug_touch(mtx, SORT_MUTEX, M9E_CALLER);
	m9e_lock_destroy(mtx, M9E_CALLER);
}

/* A supplied mutex may be a spin mutex, so no context forbids it. */
static void
take_mutex(const kmutex_t *mtx, m9e_site site)
{
	lockdebug_supply(mtx, SORT_MUTEX, site);
	if (!lockdebug_is_supplied(mtx) ||
	    !m9e_lock_acquire(mtx, M9E_EXCLUSIVE | M9E_TRY, site))
		m9e_lock_acquire(mtx, M9E_EXCLUSIVE, site);
}

void
KERNEL(mutex_enter)(kmutex_t *mtx)
{
	take_mutex(mtx, M9E_CALLER);
}

/* Trying does not wait, but an interrupt has no LWP of its own to be owner. */
static void
refuse_in_interrupt(const void *lock, const char *sort, m9e_site site)
{
	struct m9e_lock_status status;

	if (!in_hard_interrupt() || lockdebug_is_supplied(lock))
		return;
	status = m9e_lock_status(lock);
	if (status.known && (status.flags & M9E_LOCK_SPIN) == 0)
		m9e_rule_panics(M9_BAD_CONTEXT, site,
		    "an interrupt handler may take only spin mutexes, even by "
		    "trying",
		    "LOCKDEBUG: %s error: lockdebug_wantlock: acquiring sleep "
		    "lock from interrupt context",
		    __builtin_strcmp(sort, SORT_MUTEX) == 0 ?
			"Mutex" :
			"Reader / writer lock");
}

int
KERNEL(mutex_tryenter)(kmutex_t *mtx)
{
	refuse_in_interrupt(mtx, SORT_MUTEX, M9E_CALLER);
	lockdebug_supply(mtx, SORT_MUTEX, M9E_CALLER);
	return m9e_lock_acquire(mtx, M9E_EXCLUSIVE | M9E_TRY, M9E_CALLER);
}

void
KERNEL(mutex_exit)(kmutex_t *mtx)
{
	lockdebug_touch(mtx, SORT_MUTEX, M9E_CALLER);
	m9e_lock_release(mtx, M9E_EXCLUSIVE, M9E_CALLER);
}

/* Under LOCKDEBUG this is mutex_enter(), so only other kernels break. */
void
KERNEL(mutex_spin_enter)(kmutex_t *mtx)
{
	const struct m9e_lock_status status = m9e_lock_status(mtx);

	if (status.known && (status.flags & M9E_LOCK_SPIN) == 0 &&
	    !lockdebug_is_supplied(mtx))
		m9e_rule_broken(M9_LOCK_MISUSE, M9E_CALLER,
		    "mutex_spin_enter was given an adaptive mutex");
	take_mutex(mtx, M9E_CALLER);
}

void
KERNEL(mutex_spin_exit)(kmutex_t *mtx)
{
	lockdebug_touch(mtx, SORT_MUTEX, M9E_CALLER);
	m9e_lock_release(mtx, M9E_EXCLUSIVE, M9E_CALLER);
}

/* A spin mutex records no owner, so any holder will do. */
int
KERNEL(mutex_owned)(const kmutex_t *mtx)
{
	const struct m9e_lock_status status = m9e_lock_status(mtx);

	return ((status.flags & M9E_LOCK_SPIN) != 0 ? status.holders :
						      status.mine) != 0;
}

void
KERNEL(rw_init)(krwlock_t *rw)
{
	lockdebug_alloc(rw, &rwlock_spec, M9E_CALLER);
}

void
KERNEL(rw_destroy)(krwlock_t *rw)
{
	lockdebug_touch(rw, SORT_RWLOCK, M9E_CALLER);
	m9e_lock_destroy(rw, M9E_CALLER);
}

static bool
take_rwlock(const krwlock_t *rw, krw_t op, unsigned how, m9e_site site)
{
	lockdebug_supply(rw, SORT_RWLOCK, site);
	return m9e_lock_acquire(
	    rw, how | (op == RW_READER ? M9E_SHARED : M9E_EXCLUSIVE), site);
}

void
KERNEL(rw_enter)(krwlock_t *rw, krw_t op)
{
	take_rwlock(rw, op, 0, M9E_CALLER);
}

/* A reader that only tries again cannot wait behind a writer, so it may. */
int
KERNEL(rw_tryenter)(krwlock_t *rw, krw_t op)
{
	refuse_in_interrupt(rw, SORT_RWLOCK, M9E_CALLER);
	return take_rwlock(rw, op,
	    M9E_TRY | (op == RW_READER ? M9E_ONCE_RECURSE : 0U), M9E_CALLER);
}

void
KERNEL(rw_exit)(krwlock_t *rw)
{
	lockdebug_touch(rw, SORT_RWLOCK, M9E_CALLER);
	m9e_lock_release(rw, M9E_EXCLUSIVE | M9E_SHARED, M9E_CALLER);
}

int
KERNEL(rw_tryupgrade)(krwlock_t *rw)
{
	return m9e_lock_try_upgrade(rw, M9E_CALLER);
}

void
KERNEL(rw_downgrade)(krwlock_t *rw)
{
	m9e_lock_downgrade(rw, M9E_CALLER);
}

int
KERNEL(rw_read_held)(krwlock_t *rw)
{
	const struct m9e_lock_status status = m9e_lock_status(rw);

	return status.holders != 0 && !status.exclusive;
}

int
KERNEL(rw_write_held)(krwlock_t *rw)
{
	const struct m9e_lock_status status = m9e_lock_status(rw);

	return status.mine != 0 && status.exclusive;
}

int
KERNEL(rw_lock_held)(krwlock_t *rw)
{
	return m9e_lock_status(rw).holders != 0;
}

static void
object_hold(void *lock)
{
	__atomic_add_fetch(
	    &((struct lock_object *)lock)->references, 1, __ATOMIC_RELAXED);
}

static bool
object_release(void *lock, const char *op, struct m9e_type *pool, m9e_site site)
{
	struct lock_object *object = lock;
	struct m9e_block block;

	if (!m9e_block(object, op, &block, site) ||
	    __atomic_sub_fetch(&object->references, 1, __ATOMIC_ACQ_REL) != 0)
		return false;
	m9e_lock_destroy(lock, site);
	m9e_free(object, pool, M9E_ANY_SIZE, site);
	return true;
}

kmutex_t *
KERNEL(mutex_obj_alloc)(kmutex_type_t type, int ipl)
{
	kmutex_t *mtx = object_alloc("mutex_obj_alloc", &mutex_pool, "mutex",
	    sizeof(struct lock_object), M9E_CALLER);

	m9e_label(mtx, "mutex object", "freed");
	make_mutex(mtx, type, ipl, M9E_CALLER);
	object_hold(mtx);
	return mtx;
}

void
KERNEL(mutex_obj_hold)(kmutex_t *mtx)
{
	m9e_require_live(mtx, SORT_MUTEX, M9E_CALLER);
	object_hold(mtx);
}

bool
KERNEL(mutex_obj_free)(kmutex_t *mtx)
{
	return object_release(mtx, "mutex_obj_free", mutex_pool, M9E_CALLER);
}

krwlock_t *
KERNEL(rw_obj_alloc)(void)
{
	krwlock_t *rw = object_alloc("rw_obj_alloc", &rwlock_pool, "rwlock",
	    sizeof(struct lock_object), M9E_CALLER);

	m9e_label(rw, "reader/writer lock object", "freed");
	lockdebug_alloc(rw, &rwlock_spec, M9E_CALLER);
	object_hold(rw);
	return rw;
}

void
KERNEL(rw_obj_hold)(krwlock_t *rw)
{
	m9e_require_live(rw, SORT_RWLOCK, M9E_CALLER);
	object_hold(rw);
}

bool
KERNEL(rw_obj_free)(krwlock_t *rw)
{
	return object_release(rw, "rw_obj_free", rwlock_pool, M9E_CALLER);
}

/* Only a tree's headers declare the rest. */
#ifdef M9_KERNEL_TREE
/* The last argument is the caller for LOCKDEBUG to name. */
void
KERNEL(_mutex_init)(
    kmutex_t *mtx, kmutex_type_t type, int ipl, uintptr_t caller __unused)
{
	make_mutex(mtx, type, ipl, M9E_CALLER);
}

void
KERNEL(_rw_init)(krwlock_t *rw, uintptr_t caller __unused)
{
	lockdebug_alloc(rw, &rwlock_spec, M9E_CALLER);
}

/* This is for assertions, and panics where it would have to say no. */
int
KERNEL(mutex_ownable)(const kmutex_t *mtx)
{
	if (m9e_lock_status(mtx).mine != 0)
		lockdebug_abort(mtx, SORT_MUTEX,
		    "is held by the caller, so mutex_ownable does not hold",
		    "lockdebug_wantlock: locking against myself", M9E_CALLER);
	return 1;
}

krw_t
KERNEL(rw_lock_op)(krwlock_t *rw)
{
	const struct m9e_lock_status status = m9e_lock_status(rw);

	if (status.holders == 0)
		lockdebug_abort(rw, SORT_RWLOCK,
		    "is not held, so rw_lock_op has no answer",
		    "rw_lock_op: assertion failed: rw_lock_held(rw)",
		    M9E_CALLER);
	return status.exclusive ? RW_WRITER : RW_READER;
}

static void *
object_try(
    const char *op, struct m9e_type **pool, const char *name, m9e_site site)
{
	const size_t size = sizeof(struct lock_object);
	void *lock = allocate(op, object_pool(pool, name, size), size,
	    M9E_NOWAIT | M9_ZERO, site);

	if (lock != NULL)
		object_hold(lock);
	return lock;
}

static u_int
object_references(const void *lock)
{
	return __atomic_load_n(
	    &((const struct lock_object *)lock)->references, __ATOMIC_RELAXED);
}

kmutex_t *
KERNEL(mutex_obj_tryalloc)(kmutex_type_t type, int ipl)
{
	kmutex_t *mtx =
	    object_try("mutex_obj_tryalloc", &mutex_pool, "mutex", M9E_CALLER);

	if (mtx != NULL)
		make_mutex(mtx, type, ipl, M9E_CALLER);
	return mtx;
}

u_int
KERNEL(mutex_obj_refcnt)(kmutex_t *mtx)
{
	return object_references(mtx);
}

krwlock_t *
KERNEL(rw_obj_tryalloc)(void)
{
	krwlock_t *rw =
	    object_try("rw_obj_tryalloc", &rwlock_pool, "rwlock", M9E_CALLER);

	if (rw != NULL)
		lockdebug_alloc(rw, &rwlock_spec, M9E_CALLER);
	return rw;
}

u_int
KERNEL(rw_obj_refcnt)(krwlock_t *rw)
{
	return object_references(rw);
}
#endif
