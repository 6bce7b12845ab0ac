/* What every dialect's <sys/kernel.h> has. */
#ifndef M9_KERNEL_KERNEL_H
#define M9_KERNEL_KERNEL_H

#include <sys/types.h>

__BEGIN_DECLS
extern int hz __KERNEL(hz);
extern int tick __KERNEL(tick); /* microseconds */
__END_DECLS

#endif
