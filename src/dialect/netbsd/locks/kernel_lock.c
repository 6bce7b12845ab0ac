/*
 * What the kernel lock does for code that has no locks of its own: it keeps
 * spl(9), tsleep(9) and wakeup(9) from racing.  A test calls a driver without
 * taking it, so here nobody contends for it.  A thread that would need it waits
 * instead until every other thread is blocked.
 */
#include "dialect/netbsd/netbsd.h"

#include <sys/lwp.h>
#include <sys/proc.h>

void
KERNEL(yield)(void)
{
	m9e_may_sleep("yield", NULL, M9E_CALLER);
	yield_cpu(M9E_CALLER);
}

/* A tree calls these under MULTIPROCESSOR, and in a module. */
#ifdef M9_KERNEL_TREE
void
KERNEL(_kernel_lock)(int count)
{
	curlwp->l_blcnt = (unsigned short)(curlwp->l_blcnt + count);
}

/* Zero gives up every hold, and -1 the last. */
void
KERNEL(_kernel_unlock)(int count, int *held)
{
	const int before = curlwp->l_blcnt;

	curlwp->l_blcnt =
	    (unsigned short)(count > 0 ? MAX(before - count, 0) : 0);
	if (held != NULL)
		*held = before;
}

/* The kernel would have taken it on the way to the driver. */
bool
KERNEL(_kernel_locked_p)(void)
{
	return true;
}
#endif
