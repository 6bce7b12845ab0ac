/* atomic_ops(3) and membar_ops(3), which a tree has in assembly. */
#include "dialect/netbsd/netbsd.h"

#include <sys/atomic.h>

#include <kernel/netbsd/m9/atomic.h>

#define MEMBAR(name)                  \
	void name(void)               \
	{                             \
		__sync_synchronize(); \
	}

#define COMPARE_AND_SWAP(name, pointee, type)               \
	type name(volatile pointee *p, type old, type with) \
	{                                                   \
		return __sync_val_compare_and_swap(         \
		    (type volatile *)p, old, with);         \
	}

M9K_ATOMIC_OPS(extern, m9k_atomic_)

COMPARE_AND_SWAP(KERNEL(atomic_cas_8), uint8_t, uint8_t)
COMPARE_AND_SWAP(KERNEL(atomic_cas_16), uint16_t, uint16_t)

/* These need only be safe from interrupts, but here those may be threads. */
COMPARE_AND_SWAP(KERNEL(atomic_cas_32_ni), uint32_t, uint32_t)
COMPARE_AND_SWAP(KERNEL(atomic_cas_64_ni), uint64_t, uint64_t)
COMPARE_AND_SWAP(KERNEL(atomic_cas_uint_ni), u_int, u_int)
COMPARE_AND_SWAP(KERNEL(atomic_cas_ulong_ni), u_long, u_long)
COMPARE_AND_SWAP(KERNEL(atomic_cas_ptr_ni), void, void *)

/* A pointer moves by bytes, whatever it points to. */
static void *
advance(volatile void *p, long bytes)
{
	return (void *)__atomic_add_fetch(
	    (volatile uintptr_t *)p, (uintptr_t)bytes, M9K_ORDER);
}

void
KERNEL(atomic_add_ptr)(volatile void *p, long bytes)
{
	advance(p, bytes);
}

void *
KERNEL(atomic_add_ptr_nv)(volatile void *p, long bytes)
{
	return advance(p, bytes);
}

void
KERNEL(atomic_inc_ptr)(volatile void *p)
{
	advance(p, 1);
}

void *
KERNEL(atomic_inc_ptr_nv)(volatile void *p)
{
	return advance(p, 1);
}

void
KERNEL(atomic_dec_ptr)(volatile void *p)
{
	advance(p, -1);
}

void *
KERNEL(atomic_dec_ptr_nv)(volatile void *p)
{
	return advance(p, -1);
}

MEMBAR(KERNEL(membar_sync))
MEMBAR(KERNEL(membar_acquire))
MEMBAR(KERNEL(membar_release))
MEMBAR(KERNEL(membar_enter))
MEMBAR(KERNEL(membar_exit))
MEMBAR(KERNEL(membar_producer))
MEMBAR(KERNEL(membar_consumer))

/* The kernel has these in assembly.  A simple lock is a byte, 1 while held. */
void
KERNEL(__cpu_simple_lock_init)(volatile unsigned char *lock)
{
	*lock = 0;
}

int
KERNEL(__cpu_simple_lock_try)(volatile unsigned char *lock)
{
	return __atomic_exchange_n(lock, 1, __ATOMIC_ACQUIRE) == 0;
}

void
KERNEL(__cpu_simple_lock)(volatile unsigned char *lock)
{
	while (!KERNEL(__cpu_simple_lock_try)(lock))
		yield_cpu(M9E_CALLER);
}

void
KERNEL(__cpu_simple_unlock)(volatile unsigned char *lock)
{
	__atomic_store_n(lock, 0, __ATOMIC_RELEASE);
}
