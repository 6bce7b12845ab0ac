/* What mutexes, rwlocks and condition variables share. */
#ifndef DIALECT_NETBSD_LOCKS_LOCKDEBUG_H
#define DIALECT_NETBSD_LOCKS_LOCKDEBUG_H

#include "dialect/netbsd/release.h"

/* Initialise a lock, which must not be in use since the last reset. */
void lockdebug_alloc(const void *, const struct m9e_lock_spec *, m9e_site);

void lockdebug_abort(const void *, const char *sort, const char *complaint,
    const char *kernel_text, m9e_site);

/* A function that takes an adaptive mutex of its own has been called. */
void lockdebug_takes_mutex(const char *op, m9e_site);

/* Likewise, where the IPL that the driver chose has made the mutex adaptive. */
void lockdebug_hidden_mutex(const char *op, m9e_site);

/* No structure is so large that a member of a NULL one lies beyond this. */
#define NULL_REACH ((uintptr_t)1 << 20)

M9E_COLD void lockdebug_refuse_null(const void *, const char *sort, m9e_site);

/* The kernel reads the lock before LOCKDEBUG looks for it.  We never do. */
static inline void
lockdebug_touch(const void *lock, const char *sort, m9e_site site)
{
	if (M9E_UNLIKELY((uintptr_t)lock < NULL_REACH))
		lockdebug_refuse_null(lock, sort, site);
}

/* A lock of a tree's that no source defines has nobody to initialise it. */
#ifdef M9_KERNEL_TREE
#define lockdebug_is_supplied(lock) m9e_is_trap(lock)
#else
#define lockdebug_is_supplied(lock) false
#endif

static inline void
lockdebug_supply(const void *lock, const char *sort, m9e_site site)
{
	lockdebug_touch(lock, sort, site);
	if (lockdebug_is_supplied(lock))
		m9e_lock_adopt(
		    lock, &(struct m9e_lock_spec){ .sort = sort }, site);
}

#endif
