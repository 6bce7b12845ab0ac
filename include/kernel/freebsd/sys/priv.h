/* priv(9). */
#ifndef M9_KERNEL_SYS_PRIV_H
#define M9_KERNEL_SYS_PRIV_H

#include <sys/cdefs.h>

#define PRIV_IO	    12
#define PRIV_DRIVER 14

struct thread;

__BEGIN_DECLS
int priv_check(struct thread *, int privilege) __KERNEL(priv_check);
__END_DECLS

#endif
