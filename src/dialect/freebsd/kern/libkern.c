/* What FreeBSD's libkern has beyond the other kernels'. */
#include "dialect/freebsd/freebsd.h"

void KERNEL(arc4random_buf)(void *, size_t);

void
KERNEL(arc4rand)(void *buffer, u_int size, int reseed __unused)
{
	KERNEL(arc4random_buf)(buffer, size);
}

int
KERNEL(flsll)(long long word)
{
	return word != 0 ? 64 - __builtin_clzll((unsigned long long)word) : 0;
}

/* With the bundled headers, libc has this name. */
#ifdef M9_KERNEL_TREE
u_long
KERNEL(random)(void)
{
	return m9e_random() >> 33;
}
#endif
