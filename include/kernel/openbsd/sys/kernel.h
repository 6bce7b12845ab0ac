#ifndef M9_KERNEL_SYS_KERNEL_H
#define M9_KERNEL_SYS_KERNEL_H

#include <m9/kernel.h>

__BEGIN_DECLS
extern int ticks __KERNEL(ticks);
extern int tick_nsec __KERNEL(tick_nsec);
__END_DECLS

#endif
