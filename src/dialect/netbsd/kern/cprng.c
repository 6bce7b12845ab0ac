/* cprng(9), from the stream that the seed option repeats. */
#include "dialect/netbsd/netbsd.h"

#include <sys/cprng.h>

#define MOST_AT_ONCE ((size_t)524288)

void KERNEL(arc4random_buf)(void *, size_t);

struct cprng_strong *KERNEL(kern_cprng);

uint32_t
KERNEL(cprng_fast32)(void)
{
	return (uint32_t)m9e_random();
}

uint64_t
KERNEL(cprng_fast64)(void)
{
	return m9e_random();
}

size_t
KERNEL(cprng_fast)(void *buffer, size_t size)
{
	KERNEL(arc4random_buf)(buffer, size);
	return size;
}

size_t
KERNEL(cprng_strong)(struct cprng_strong *generator __unused, void *buffer,
    size_t size, int flags __unused)
{
	return KERNEL(cprng_fast)(buffer, MIN(size, MOST_AT_ONCE));
}

/* Macros in the bundled header, and inline in an older tree's. */
#ifdef M9_KERNEL_TREE
uint32_t
KERNEL(cprng_strong32)(void)
{
	return (uint32_t)m9e_random();
}

uint64_t
KERNEL(cprng_strong64)(void)
{
	return m9e_random();
}
#endif
