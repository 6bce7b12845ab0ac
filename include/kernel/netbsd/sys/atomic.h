/* atomic_ops(3) and membar_ops(3). */
#ifndef M9_KERNEL_SYS_ATOMIC_H
#define M9_KERNEL_SYS_ATOMIC_H

#include <sys/types.h>

#include <m9/atomic.h>

M9K_ATOMIC_OPS(static inline __unused, atomic_)

#define atomic_load_relaxed(p) __atomic_load_n(M9K_AT(p), __ATOMIC_RELAXED)
#define atomic_load_consume(p) __atomic_load_n(M9K_AT(p), __ATOMIC_ACQUIRE)
#define atomic_load_acquire(p) __atomic_load_n(M9K_AT(p), __ATOMIC_ACQUIRE)
#define atomic_store_relaxed(p, v) \
	__atomic_store_n(M9K_AT(p), v, __ATOMIC_RELAXED)
#define atomic_store_release(p, v) \
	__atomic_store_n(M9K_AT(p), v, __ATOMIC_RELEASE)

#define membar_sync()		  __sync_synchronize()
#define membar_enter()		  membar_sync()
#define membar_exit()		  membar_sync()
#define membar_acquire()	  membar_sync()
#define membar_release()	  membar_sync()
#define membar_producer()	  membar_sync()
#define membar_consumer()	  membar_sync()
#define membar_datadep_consumer() membar_sync()

#endif
