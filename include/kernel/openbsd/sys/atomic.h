/* atomic_add_int(9) and its kin, and membar_sync(9). */
#ifndef M9_KERNEL_SYS_ATOMIC_H
#define M9_KERNEL_SYS_ATOMIC_H

#include <sys/types.h>

#include <m9/point.h>

#define M9K_CAS(p, expected, value) \
	__sync_val_compare_and_swap(M9K_AT(p), expected, value)
#define M9K_SWAP(p, value) \
	__atomic_exchange_n(M9K_AT(p), value, __ATOMIC_SEQ_CST)
#define M9K_ADD(p, value) __atomic_add_fetch(M9K_AT(p), value, __ATOMIC_SEQ_CST)
#define M9K_SUB(p, value) __atomic_sub_fetch(M9K_AT(p), value, __ATOMIC_SEQ_CST)

#define atomic_cas_uint(p, expected, value)  M9K_CAS(p, expected, value)
#define atomic_cas_ulong(p, expected, value) M9K_CAS(p, expected, value)
#define atomic_cas_ptr(p, expected, value) \
	M9K_CAS((void *volatile *)(p), (void *)(expected), (void *)(value))
#define atomic_swap_uint(p, value)  M9K_SWAP(p, value)
#define atomic_swap_ulong(p, value) M9K_SWAP(p, value)
#define atomic_swap_ptr(p, value) \
	M9K_SWAP((void *volatile *)(p), (void *)(value))

#define atomic_add_int_nv(p, value) M9K_ADD(p, value)
#define atomic_sub_int_nv(p, value) M9K_SUB(p, value)
#define atomic_inc_int_nv(p)	    M9K_ADD(p, 1)
#define atomic_dec_int_nv(p)	    M9K_AFTER(M9K_SUB(p, 1))
#define atomic_add_int(p, value)    ((void)M9K_ADD(p, value))
#define atomic_sub_int(p, value)    ((void)M9K_SUB(p, value))
#define atomic_inc_int(p)	    ((void)M9K_ADD(p, 1))
#define atomic_dec_int(p)	    ((void)M9K_SUB(p, 1))
#define atomic_load_int(p)	    READ_ONCE(*(p))
#define atomic_store_int(p, value)  ((void)WRITE_ONCE(*(p), value))

#define atomic_add_long_nv(p, value) M9K_ADD(p, value)
#define atomic_sub_long_nv(p, value) M9K_SUB(p, value)
#define atomic_inc_long_nv(p)	     M9K_ADD(p, 1)
#define atomic_dec_long_nv(p)	     M9K_AFTER(M9K_SUB(p, 1))
#define atomic_add_long(p, value)    ((void)M9K_ADD(p, value))
#define atomic_sub_long(p, value)    ((void)M9K_SUB(p, value))
#define atomic_inc_long(p)	     ((void)M9K_ADD(p, 1))
#define atomic_dec_long(p)	     ((void)M9K_SUB(p, 1))
#define atomic_load_long(p)	     READ_ONCE(*(p))
#define atomic_store_long(p, value)  ((void)WRITE_ONCE(*(p), value))

#define atomic_setbits_int(p, bits) \
	((void)__atomic_fetch_or(M9K_AT(p), bits, __ATOMIC_SEQ_CST))
#define atomic_clearbits_int(p, bits) \
	((void)__atomic_fetch_and(M9K_AT(p), ~(bits), __ATOMIC_SEQ_CST))

/* Drivers pair these with barriers, which ThreadSanitizer does not follow. */
#define READ_ONCE(x) __atomic_load_n(M9K_AT(&(x)), __ATOMIC_ACQUIRE)
#define WRITE_ONCE(x, value)                                                 \
	__extension__({                                                      \
		__typeof__(__atomic_load_n(&(x), 0)) m9k_value = (value);    \
                                                                             \
		__atomic_store_n(M9K_AT(&(x)), m9k_value, __ATOMIC_RELEASE); \
		m9k_value;                                                   \
	})

#define membar_sync()		    __sync_synchronize()
#define membar_enter()		    membar_sync()
#define membar_exit()		    membar_sync()
#define membar_producer()	    membar_sync()
#define membar_consumer()	    membar_sync()
#define membar_enter_after_atomic() membar_sync()
#define membar_exit_before_atomic() membar_sync()
#define membar_datadep_consumer()   __insn_barrier()

#endif
