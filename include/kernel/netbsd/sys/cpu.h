/* Which context the caller is in. */
#ifndef M9_KERNEL_SYS_CPU_H
#define M9_KERNEL_SYS_CPU_H

#include <sys/lwp.h>

__BEGIN_DECLS
bool cpu_intr_p(void) __KERNEL(cpu_intr_p);
bool cpu_softintr_p(void) __KERNEL(cpu_softintr_p);
__END_DECLS

#endif
