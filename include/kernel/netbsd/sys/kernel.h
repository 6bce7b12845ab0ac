#ifndef M9_KERNEL_SYS_KERNEL_H
#define M9_KERNEL_SYS_KERNEL_H

#include <sys/time.h>

#include <m9/kernel.h>

__BEGIN_DECLS
extern int hardclock_ticks __KERNEL(hardclock_ticks);
__END_DECLS

#define getticks() (hardclock_ticks + 0)

#endif
