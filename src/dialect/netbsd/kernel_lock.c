/*
 * What the kernel lock does for code that has no locks of its own: it keeps
 * spl(9), tsleep(9) and wakeup(9) from racing.  A test calls a driver without
 * taking it, so here nobody contends for it.  A thread that would need it waits
 * instead until every other thread is blocked.
 */
#include "dialect/netbsd/netbsd.h"

#include <sys/lwp.h>

#include "engine/work.h"

static void
do_nothing(void *unused __unused)
{
}

/* The engine starts work only when all its threads are blocked. */
void
await_turn(m9e_site site)
{
	static const struct m9e_work_spec spec = {
		.sort = "turn", .run = do_nothing, .level = M9E_PROCESS
	};
	char marker = 0;

	m9e_work_schedule(&marker, &spec, 0, site);
	m9e_work_wait(&marker, true, site);
}

/* A tree calls these under MULTIPROCESSOR, and in a module. */
#ifdef M9_KERNEL_TREE
void
KERNEL(_kernel_lock)(int count)
{
	curlwp->l_blcnt += count;
}

/* Zero gives up every hold, and -1 the last. */
void
KERNEL(_kernel_unlock)(int count, int *held)
{
	const int before = curlwp->l_blcnt;

	curlwp->l_blcnt = count > 0 ? MAX(before - count, 0) : 0;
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
