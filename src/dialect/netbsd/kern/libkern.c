/* The parts of libkern that only NetBSD has.  A test keeps no secrets. */
#include "dialect/netbsd/netbsd.h"

void *
KERNEL(explicit_memset)(void *to, int byte, size_t size)
{
	return __builtin_memset(to, byte, size);
}

int
KERNEL(consttime_memequal)(const void *a, const void *b, size_t size)
{
	return __builtin_memcmp(a, b, size) == 0;
}
