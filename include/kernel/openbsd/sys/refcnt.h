/* refcnt_init(9). */
#ifndef M9_KERNEL_SYS_REFCNT_H
#define M9_KERNEL_SYS_REFCNT_H

#include <sys/types.h>

struct refcnt {
	unsigned int r_refs;
};

#define REFCNT_INITIALIZER() \
	{                    \
		1            \
	}

__BEGIN_DECLS
void refcnt_init(struct refcnt *) __KERNEL(refcnt_init);
void refcnt_init_trace(struct refcnt *, int) __KERNEL(refcnt_init_trace);
void refcnt_take(struct refcnt *) __KERNEL(refcnt_take);
int refcnt_rele(struct refcnt *) __KERNEL(refcnt_rele);
void refcnt_rele_wake(struct refcnt *) __KERNEL(refcnt_rele_wake);
void refcnt_finalize(struct refcnt *, const char *) __KERNEL(refcnt_finalize);
unsigned int refcnt_read(const struct refcnt *) __KERNEL(refcnt_read);
__END_DECLS

#define refcnt_shared(r) (refcnt_read(r) > 1)

#endif
