/* refcount(9).  Macros, so that a wraparound names the driver's line. */
#ifndef M9_KERNEL_SYS_REFCOUNT_H
#define M9_KERNEL_SYS_REFCOUNT_H

#include <sys/systm.h>

#define M9K_REFCOUNT_ADD(count, n)                                       \
	__extension__({                                                  \
		volatile u_int *m9k_count = (count);                     \
		const u_int m9k_was =                                    \
		    atomic_fetchadd_int(m9k_count, (u_int)(n));          \
                                                                         \
		if ((int)m9k_was < 0 || (int)(m9k_was + (u_int)(n)) < 0) \
			panic("refcount %p wraparound", m9k_count);      \
		m9k_was;                                                 \
	})

#define refcount_init(count, value)	    atomic_store_int(count, value)
#define refcount_load(count)		    atomic_load_int(count)
#define refcount_acquire(count)		    M9K_REFCOUNT_ADD(count, 1)
#define refcount_release(count)		    (M9K_REFCOUNT_ADD(count, -1) == 1)
#define refcount_acquire_if_not_zero(count) m9k_refcount_add_above(count, 1, 0)
#define refcount_release_if_not_last(count) \
	m9k_refcount_add_above(count, (u_int)-1, 1)

static inline bool
m9k_refcount_add_above(volatile u_int *count, u_int n, u_int least)
{
	u_int was = atomic_load_int(count);

	while (was > least)
		if (atomic_fcmpset_int(count, &was, was + n))
			return true;
	return false;
}

#endif
