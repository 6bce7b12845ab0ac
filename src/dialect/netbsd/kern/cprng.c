/* cprng(9), from the stream that the seed option repeats. */
#include "dialect/netbsd/netbsd.h"

#ifndef M9_KERNEL_TREE
#include <sys/cprng.h>
#endif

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
	return KERNEL(cprng_fast)(buffer, size);
}
