/* atomic_ops(3) for each width, as functions of a storage class. */
#ifndef M9_KERNEL_M9_ATOMIC_H
#define M9_KERNEL_M9_ATOMIC_H

#include "../../common/m9/point.h"

#define M9K_ORDER __ATOMIC_SEQ_CST

#define M9K_ATOMIC_UPDATE(class, name, type, operand, builtin) \
	class void name(volatile type *p, operand n)           \
	{                                                      \
		builtin(M9K_AT(p), (type)n, M9K_ORDER);        \
	}                                                      \
	class type name##_nv(volatile type *p, operand n)      \
	{                                                      \
		return builtin(M9K_AT(p), (type)n, M9K_ORDER); \
	}

#define M9K_ATOMIC_STEP(class, name, type, builtin)                 \
	class void name(volatile type *p)                           \
	{                                                           \
		builtin(M9K_AT(p), 1, M9K_ORDER);                   \
	}                                                           \
	class type name##_nv(volatile type *p)                      \
	{                                                           \
		return M9K_AFTER(builtin(M9K_AT(p), 1, M9K_ORDER)); \
	}

#define M9K_ATOMIC_EXCHANGE(class, prefix, width, pointer, type)              \
	class type prefix##swap_##width(volatile pointer *p, type with)       \
	{                                                                     \
		return __atomic_exchange_n(                                   \
		    (type volatile *)M9K_AT(p), with, M9K_ORDER);             \
	}                                                                     \
	class type prefix##cas_##width(                                       \
	    volatile pointer *p, type old, type with)                         \
	{                                                                     \
		__atomic_compare_exchange_n((type volatile *)M9K_AT(p), &old, \
		    with, 0, M9K_ORDER, M9K_ORDER);                           \
		return old;                                                   \
	}

#define M9K_ATOMIC_WIDTH(class, prefix, width, type, signed_width, delta)     \
	M9K_ATOMIC_UPDATE(class, prefix##add_##signed_width, type, delta,     \
	    __atomic_add_fetch)                                               \
	M9K_ATOMIC_UPDATE(                                                    \
	    class, prefix##and_##width, type, type, __atomic_and_fetch)       \
	M9K_ATOMIC_UPDATE(                                                    \
	    class, prefix##or_##width, type, type, __atomic_or_fetch)         \
	M9K_ATOMIC_STEP(class, prefix##inc_##width, type, __atomic_add_fetch) \
	M9K_ATOMIC_STEP(class, prefix##dec_##width, type, __atomic_sub_fetch) \
	M9K_ATOMIC_EXCHANGE(class, prefix, width, type, type)

#define M9K_ATOMIC_OPS(class, prefix)                                     \
	M9K_ATOMIC_WIDTH(class, prefix, 32, uint32_t, 32, int32_t)        \
	M9K_ATOMIC_WIDTH(class, prefix, 64, uint64_t, 64, int64_t)        \
	M9K_ATOMIC_WIDTH(class, prefix, uint, unsigned, int, int)         \
	M9K_ATOMIC_WIDTH(class, prefix, ulong, unsigned long, long, long) \
	M9K_ATOMIC_EXCHANGE(class, prefix, ptr, void, void *)

#endif
