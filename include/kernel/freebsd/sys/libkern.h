#ifndef M9_KERNEL_SYS_LIBKERN_H
#define M9_KERNEL_SYS_LIBKERN_H

#include <m9/libkern.h>

/* <string.h> has come and gone, so libc's own keep their names. */
#undef strdup
#undef strndup
#define strdup	m9k_strdup
#define strndup m9k_strndup

#define bitcount32(x) __builtin_popcount(x)
#define bitcount64(x) __builtin_popcountll(x)

struct malloc_type;

static inline uintmax_t
ummin(uintmax_t a, uintmax_t b)
{
	return a < b ? a : b;
}

static inline uintmax_t
ummax(uintmax_t a, uintmax_t b)
{
	return a > b ? a : b;
}

__BEGIN_DECLS
char *strdup(const char *, struct malloc_type *);
char *strdup_flags(const char *, struct malloc_type *, int)
    __KERNEL(strdup_flags);
char *strndup(const char *, size_t, struct malloc_type *);

void arc4rand(void *, u_int, int) __KERNEL(arc4rand);
int flsll(long long) __KERNEL(flsll);
__END_DECLS

#endif
