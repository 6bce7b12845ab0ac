/* counter(9).  The headers do the adding, inline. */
#include "dialect/freebsd/freebsd.h"

#ifndef TREE_BEFORE_10
#include <sys/counter.h>

#ifdef M9_KERNEL_TREE
#include "dialect/freebsd/tree/pcpu.h"
#else
#define PCPU_ORIGIN 0
#endif

static struct malloc_type counter_type = { .ks_mark = TYPE_MARK,
	.ks_shortdesc = "counter" };

static uint64_t *
cell(counter_u64_t counter)
{
	return (uint64_t *)((uintptr_t)counter + PCPU_ORIGIN);
}

static counter_u64_t
counter_make(int flags, m9e_site site)
{
	const uint64_t *p =
	    malloc_for(sizeof(*p), &counter_type, flags | M_ZERO, site);

	m9e_label(p, "counter", "freed");
	return p != NULL ? (counter_u64_t)((uintptr_t)p - PCPU_ORIGIN) : NULL;
}

counter_u64_t
KERNEL(counter_u64_alloc)(int flags)
{
	return counter_make(flags, M9E_CALLER);
}

void
KERNEL(counter_u64_free)(counter_u64_t counter)
{
	if (counter != NULL)
		free_for(cell(counter), &counter_type, M9E_CALLER);
}

void
KERNEL(counter_u64_zero)(counter_u64_t counter)
{
	__atomic_store_n(cell(counter), 0, __ATOMIC_RELAXED);
}

uint64_t
KERNEL(counter_u64_fetch)(counter_u64_t counter)
{
	return __atomic_load_n(cell(counter), __ATOMIC_RELAXED);
}

void
KERNEL(counter_u64_sysinit)(void *counter)
{
	*(counter_u64_t *)counter = counter_make(M_WAITOK, M9E_CALLER);
}

void
KERNEL(counter_u64_sysuninit)(void *counter)
{
	free_for(cell(*(counter_u64_t *)counter), &counter_type, M9E_CALLER);
}
#endif
