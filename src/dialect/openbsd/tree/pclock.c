/* pc_lock_init(9): a generation count, which is odd while a producer writes. */
#include "dialect/openbsd/openbsd.h"

#if __has_include(<sys/pclock.h>)

#include <sys/pclock.h>

static unsigned
next_generation(struct pc_lock *lock)
{
	return __atomic_add_fetch(&lock->pcl_gen, 1, __ATOMIC_SEQ_CST);
}

static unsigned
await_even(const struct pc_lock *lock, m9e_site site)
{
	unsigned generation;

	while (
	    (generation = __atomic_load_n(&lock->pcl_gen, __ATOMIC_SEQ_CST)) %
		2 !=
	    0)
		yield_cpu(site);
	return generation;
}

void
KERNEL(pc_lock_init)(struct pc_lock *lock)
{
	lock->pcl_gen = 0;
}

unsigned int
KERNEL(pc_sprod_enter)(struct pc_lock *lock)
{
	return next_generation(lock);
}

void
KERNEL(pc_sprod_leave)(struct pc_lock *lock, unsigned int generation __unused)
{
	next_generation(lock);
}

unsigned int
KERNEL(pc_mprod_enter)(struct pc_lock *lock)
{
	unsigned even;

	do
		even = await_even(lock, M9E_CALLER);
	while (!__sync_bool_compare_and_swap(&lock->pcl_gen, even, even + 1));
	return even + 1;
}

void
KERNEL(pc_mprod_leave)(struct pc_lock *lock, unsigned int generation __unused)
{
	next_generation(lock);
}

void
KERNEL(pc_cons_enter)(struct pc_lock *lock, unsigned int *generation)
{
	*generation = await_even(lock, M9E_CALLER);
}

int
KERNEL(pc_cons_leave)(struct pc_lock *lock, unsigned int *generation)
{
	const unsigned before = *generation;

	*generation = await_even(lock, M9E_CALLER);
	return *generation == before ? 0 : EBUSY;
}

#endif
