/* atomic(9).  Every operation is a full barrier, whichever it asks for. */
#ifndef M9_KERNEL_MACHINE_ATOMIC_H
#define M9_KERNEL_MACHINE_ATOMIC_H

#include <sys/types.h>

#include "../../common/m9/point.h"

#define M9K_ATOMIC_UPDATE(name, type, builtin, operand)                \
	static inline void atomic_##name(volatile type *p, type v)     \
	{                                                              \
		builtin(M9K_AT(p), (type)(operand), __ATOMIC_SEQ_CST); \
	}

#define M9K_ATOMIC_ORDERED(suffix, type)                                       \
	M9K_ATOMIC_UPDATE(add_##suffix, type, __atomic_fetch_add, v)           \
	M9K_ATOMIC_UPDATE(subtract_##suffix, type, __atomic_fetch_sub, v)      \
	M9K_ATOMIC_UPDATE(set_##suffix, type, __atomic_fetch_or, v)            \
	M9K_ATOMIC_UPDATE(clear_##suffix, type, __atomic_fetch_and, ~v)        \
	M9K_ATOMIC_UPDATE(store_##suffix, type, __atomic_store_n, v)           \
	static inline type atomic_load_##suffix(const volatile type *p)        \
	{                                                                      \
		return __atomic_load_n(M9K_AT(p), __ATOMIC_SEQ_CST);           \
	}                                                                      \
	static inline int atomic_fcmpset_##suffix(                             \
	    volatile type *p, type *old, type v)                               \
	{                                                                      \
		return __atomic_compare_exchange_n(                            \
		    M9K_AT(p), old, v, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST); \
	}                                                                      \
	static inline int atomic_cmpset_##suffix(                              \
	    volatile type *p, type old, type v)                                \
	{                                                                      \
		return atomic_fcmpset_##suffix(p, &old, v);                    \
	}

#define M9K_ATOMIC(suffix, type)                                              \
	M9K_ATOMIC_ORDERED(suffix, type)                                      \
	M9K_ATOMIC_ORDERED(acq_##suffix, type)                                \
	M9K_ATOMIC_ORDERED(rel_##suffix, type)                                \
	static inline type atomic_fetchadd_##suffix(volatile type *p, type v) \
	{                                                                     \
		return M9K_AFTER(                                             \
		    __atomic_fetch_add(M9K_AT(p), v, __ATOMIC_SEQ_CST));      \
	}                                                                     \
	static inline type atomic_swap_##suffix(volatile type *p, type v)     \
	{                                                                     \
		return __atomic_exchange_n(M9K_AT(p), v, __ATOMIC_SEQ_CST);   \
	}                                                                     \
	static inline type atomic_readandclear_##suffix(volatile type *p)     \
	{                                                                     \
		return atomic_swap_##suffix(p, 0);                            \
	}                                                                     \
	static inline int atomic_testandset_##suffix(                         \
	    volatile type *p, u_int n)                                        \
	{                                                                     \
		const type bit = (type)((type)1 << n % (8 * sizeof(type)));   \
                                                                              \
		return (__atomic_fetch_or(M9K_AT(p), bit, __ATOMIC_SEQ_CST) & \
			   bit) != 0;                                         \
	}                                                                     \
	static inline int atomic_testandclear_##suffix(                       \
	    volatile type *p, u_int n)                                        \
	{                                                                     \
		const type bit = (type)((type)1 << n % (8 * sizeof(type)));   \
                                                                              \
		return (__atomic_fetch_and(                                   \
			    M9K_AT(p), (type)~bit, __ATOMIC_SEQ_CST) &        \
			   bit) != 0;                                         \
	}

M9K_ATOMIC(char, u_char)
M9K_ATOMIC(short, u_short)
M9K_ATOMIC(int, u_int)
M9K_ATOMIC(long, u_long)
M9K_ATOMIC(ptr, uintptr_t)
M9K_ATOMIC(8, uint8_t)
M9K_ATOMIC(16, uint16_t)
M9K_ATOMIC(32, uint32_t)
M9K_ATOMIC(64, uint64_t)

#undef M9K_ATOMIC
#undef M9K_ATOMIC_ORDERED
#undef M9K_ATOMIC_UPDATE

#define atomic_thread_fence_seq_cst() __sync_synchronize()
#define atomic_thread_fence_acq_rel() __sync_synchronize()
#define atomic_thread_fence_acq()     __sync_synchronize()
#define atomic_thread_fence_rel()     __sync_synchronize()
#define mb()			      __sync_synchronize()
#define rmb()			      __sync_synchronize()
#define wmb()			      __sync_synchronize()

#endif
