/* libkern, which on NetBSD has the assertions and comes with <sys/param.h>. */
#ifndef M9_KERNEL_LIB_LIBKERN_H
#define M9_KERNEL_LIB_LIBKERN_H

#include <m9/libkern.h>

#define M9K_ASSERTION "kernel %sassertion \"%s\" failed: file \"%s\", line %d "

#define KASSERTMSG(e, fmt, ...)                                          \
	(__predict_true(e) ? (void)0 :                                   \
			     panic(M9K_ASSERTION fmt, "diagnostic ", #e, \
				 __FILE__, __LINE__, ##__VA_ARGS__))
#define KASSERT(e)           \
	(__predict_true(e) ? \
		(void)0 :    \
		panic(M9K_ASSERTION, "diagnostic ", #e, __FILE__, __LINE__))
#define KDASSERT    KASSERT
#define KDASSERTMSG KASSERTMSG

#define container_of __containerof
#define uimin	     min
#define uimax	     max

__BEGIN_DECLS
__dead void panic(const char *, ...) __KERNEL(panic);
void *explicit_memset(void *, int, size_t) __KERNEL(explicit_memset);
int consttime_memequal(const void *, const void *, size_t)
    __KERNEL(consttime_memequal);
__END_DECLS

#endif
