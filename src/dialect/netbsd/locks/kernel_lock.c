/*
 * What the kernel lock does for code that has no locks of its own: it keeps
 * spl(9), tsleep(9) and wakeup(9) from racing.  A test calls a driver without
 * taking it, so here nobody contends for it.  A thread that would need it waits
 * instead until every other thread is blocked.  Only in a sweep of races is it
 * a lock that is waited for.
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

/* What KERNEL_LOCK() has added, and how the lock was held before that. */
static M9E_TLS struct {
	unsigned long boot;
	int count;
	enum m9e_kernel_lock beneath;
} holds;

void
handler_begins(void (*function)(void), bool mpsafe)
{
	m9e_handler_begins(function);
	if (!mpsafe && m9e_racing())
		m9e_kernel_lock(M9E_KERNEL_LOCKED, NULL);
}

static int
count_holds(int change)
{
	if (holds.boot != boot_number)
		holds.count = 0;
	holds.boot = boot_number;
	holds.count = MAX(holds.count + change, 0);
#ifdef M9_KERNEL_TREE
	curlwp->l_blcnt = (unsigned short)holds.count;
#endif
	return holds.count;
}

/* A tree calls these under MULTIPROCESSOR, and in a module. */
void
KERNEL(_kernel_lock)(int count)
{
	if (count > 0 && count_holds(count) == count)
		holds.beneath = m9e_kernel_lock(M9E_KERNEL_LOCKED, M9E_CALLER);
}

/* Zero gives up every hold, and -1 the last. */
void
KERNEL(_kernel_unlock)(int count, int *held)
{
	const int before = count_holds(0);
	const enum m9e_kernel_lock beneath = holds.beneath;
	bool had_more = false;
	const int left = count_holds(count > 0 ? -count : -before);

	if (left == 0 && before != 0 && (count != 0 || !m9e_racing()))
		m9e_kernel_lock(beneath, M9E_CALLER);
	else if (left == 0 && m9e_racing())
		/* The hold that the kernel took on its way here goes too. */
		had_more = m9e_kernel_lock(M9E_KERNEL_UNLOCKED, M9E_CALLER) !=
			M9E_KERNEL_UNLOCKED &&
		    (before == 0 || beneath != M9E_KERNEL_UNLOCKED);
	if (held != NULL)
		*held = before + had_more;
}

#ifdef M9_KERNEL_TREE
/* The kernel would have taken it on the way to the driver. */
bool
KERNEL(_kernel_locked_p)(void)
{
	m9e_kernel_lock_asserted();
	return true;
}
#endif
