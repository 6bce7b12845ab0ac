/* What drivers ask of parts of the kernel that never act here. */
#include "dialect/freebsd/freebsd.h"

struct pps_state;

u_int KERNEL(cpu_clflush_line_size) = CACHE_LINE_SIZE;

/* Only a shutdown would ask a kernel thread to stop. */
void
KERNEL(kthread_suspend_check)(void)
{
}

void
KERNEL(kproc_suspend_check)(struct proc *p __unused)
{
}

/* No pulse is ever captured, so there are no capabilities to work out. */
void
KERNEL(pps_init)(struct pps_state *pps __unused)
{
}
