/* libkern.  Where a function means what libc's does, it is libc's. */
#ifndef M9_KERNEL_LIBKERN_H
#define M9_KERNEL_LIBKERN_H

#include <sys/types.h>

#include <string.h>
#include <strings.h>

__BEGIN_DECLS

/* <string.h> hides these under -std=c11. */
#ifndef __USE_MISC
void bcopy(const void *, void *, size_t);
void bzero(void *, size_t);
int bcmp(const void *, const void *, size_t);
void explicit_bzero(void *, size_t);
size_t strnlen(const char *, size_t);
char *strsep(char **, const char *);
int ffs(int);
int ffsl(long);
#endif

#ifndef __cplusplus
int abs(int);
long labs(long);
long strtol(const char *__restrict, char **__restrict, int);
unsigned long strtoul(const char *__restrict, char **__restrict, int);
void qsort(void *, size_t, size_t, int (*)(const void *, const void *));
#endif

/* Only newer hosts have these. */
#define strlcpy m9k_strlcpy
#define strlcat m9k_strlcat
size_t strlcpy(char *, const char *, size_t);
size_t strlcat(char *, const char *, size_t);

int timingsafe_bcmp(const void *, const void *, size_t)
    __KERNEL(timingsafe_bcmp);
int fls(int) __KERNEL(fls);
int flsl(long) __KERNEL(flsl);

#define M9K_MIN_MAX(type, min, max)            \
	static inline type min(type a, type b) \
	{                                      \
		return a < b ? a : b;          \
	}                                      \
	static inline type max(type a, type b) \
	{                                      \
		return a > b ? a : b;          \
	}
M9K_MIN_MAX(int, imin, imax)
M9K_MIN_MAX(long, lmin, lmax)
M9K_MIN_MAX(u_int, min, max)
M9K_MIN_MAX(u_long, ulmin, ulmax)
#undef M9K_MIN_MAX

__END_DECLS

#endif
