/* counter(9). */
#ifndef M9_KERNEL_SYS_COUNTER_H
#define M9_KERNEL_SYS_COUNTER_H

#include <sys/kernel.h>

typedef uint64_t *counter_u64_t;

__BEGIN_DECLS
counter_u64_t counter_u64_alloc(int) __KERNEL(counter_u64_alloc);
void counter_u64_free(counter_u64_t) __KERNEL(counter_u64_free);
void counter_u64_zero(counter_u64_t) __KERNEL(counter_u64_zero);
uint64_t counter_u64_fetch(counter_u64_t) __KERNEL(counter_u64_fetch);
void counter_u64_sysinit(void *) __KERNEL(counter_u64_sysinit);
void counter_u64_sysuninit(void *) __KERNEL(counter_u64_sysuninit);
__END_DECLS

#define counter_u64_add(c, n) \
	((void)__atomic_fetch_add(c, (uint64_t)(n), __ATOMIC_RELAXED))

#define COUNTER_U64_SYSINIT(c)                                               \
	SYSINIT(c##_counter, SI_SUB_KMEM, SI_ORDER_ANY, counter_u64_sysinit, \
	    &(c));                                                           \
	SYSUNINIT(c##_counter, SI_SUB_KMEM, SI_ORDER_ANY,                    \
	    counter_u64_sysuninit, &(c))

#endif
