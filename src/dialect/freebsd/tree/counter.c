/* counter(9).  The tree's headers do the adding, inline. */
#include "dialect/freebsd/freebsd.h"

#ifndef TREE_BEFORE_10
#include <sys/pcpu.h>

/* Where a counter is an offset from %gs, this is what that holds. */
#ifdef zpcpu_base_to_offset
#define ORIGIN ((uintptr_t)__pcpu)
#else
#define ORIGIN ((uintptr_t)0)
#endif

static struct malloc_type counter_type = { .ks_mark = TYPE_MARK,
	.ks_shortdesc = "counter" };

static uint64_t *
cell(uintptr_t counter)
{
	return (uint64_t *)(counter + ORIGIN);
}

static uintptr_t
counter_make(int flags, m9e_site site)
{
	const uint64_t *p =
	    malloc_for(sizeof(*p), &counter_type, flags | M_ZERO, site);

	return p != NULL ? (uintptr_t)p - ORIGIN : 0;
}

uintptr_t
KERNEL(counter_u64_alloc)(int flags)
{
	return counter_make(flags, M9E_CALLER);
}

void
KERNEL(counter_u64_free)(uintptr_t counter)
{
	if (counter != 0)
		free_for(cell(counter), &counter_type, M9E_CALLER);
}

void
KERNEL(counter_u64_zero)(uintptr_t counter)
{
	*cell(counter) = 0;
}

uint64_t
KERNEL(counter_u64_fetch)(uintptr_t counter)
{
	return *cell(counter);
}

void
KERNEL(counter_u64_sysinit)(uintptr_t *counter)
{
	*counter = counter_make(M_WAITOK, M9E_CALLER);
}

void
KERNEL(counter_u64_sysuninit)(const uintptr_t *counter)
{
	free_for(cell(*counter), &counter_type, M9E_CALLER);
}
#endif
