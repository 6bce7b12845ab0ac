/* ffs32(3) and ilog2(3).  Bits count from 1, and 0 means that none is set. */
#ifndef M9_KERNEL_SYS_BITOPS_H
#define M9_KERNEL_SYS_BITOPS_H

#include <sys/types.h>

/* A constant, if its argument is one. */
#define ilog2(n)                                                      \
	((n) == 0			  ? -1 :                      \
		sizeof(__typeof__(n)) > 4 ? 63 - __builtin_clzll(n) : \
					    31 - __builtin_clz((unsigned)(n)))

static inline int
ffs64(uint64_t word)
{
	return __builtin_ffsll((long long)word);
}

static inline int
fls64(uint64_t word)
{
	return ilog2(word) + 1;
}

static inline int
ffs32(uint32_t word)
{
	return ffs64(word);
}

static inline int
fls32(uint32_t word)
{
	return fls64(word);
}

#endif
