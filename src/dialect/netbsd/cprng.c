/* cprng(9), from the stream that the seed option repeats. */
#include "dialect/netbsd/netbsd.h"

#ifndef M9_KERNEL_TREE
#include <sys/cprng.h>
#endif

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
	for (size_t i = 0; i < size; i++)
		((unsigned char *)buffer)[i] = (unsigned char)m9e_random();
	return size;
}

size_t
KERNEL(cprng_strong)(struct cprng_strong *generator __unused, void *buffer,
    size_t size, int flags __unused)
{
	return KERNEL(cprng_fast)(buffer, size);
}
