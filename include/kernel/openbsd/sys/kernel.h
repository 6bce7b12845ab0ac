#ifndef M9_KERNEL_SYS_KERNEL_H
#define M9_KERNEL_SYS_KERNEL_H

#include <m9/kernel.h>

__BEGIN_DECLS
extern int ticks __KERNEL(ticks);
__END_DECLS

#endif
