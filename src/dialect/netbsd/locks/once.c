/*
 * RUN_ONCE(9).  A reset empties the heap, so the function runs once in each
 * boot.  o_status holds the boot that it ran in, and never the ONCE_DONE that
 * a tree's macro looks for.
 */
#include "dialect/netbsd/netbsd.h"

#include <sys/once.h>

#define STAMP 0x80000000U

int
KERNEL(_run_once)(once_t *once, int (*fn)(void))
{
	static const struct m9e_lock_spec spec = { .sort = SORT_ONCE,
		.flags = M9E_LOCK_NOWITNESS };
	const unsigned done = STAMP | (unsigned)boot_number;

	if (__atomic_load_n(&once->o_status, __ATOMIC_ACQUIRE) == done)
		return once->o_error;
	m9e_lock_adopt(once, &spec, M9E_CALLER);
	m9e_lock_acquire(once, M9E_EXCLUSIVE, M9E_CALLER);
	if (once->o_status != done) {
		once->o_error = fn();
		__atomic_store_n(&once->o_status, done, __ATOMIC_RELEASE);
	}
	m9e_lock_release(once, M9E_EXCLUSIVE, M9E_CALLER);
	return once->o_error;
}
