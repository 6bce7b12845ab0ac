/* What a kernel thread asks of the scheduler.  The host's does the work. */
#include "dialect/freebsd/freebsd.h"

#include <sys/proc.h>

/* Only a panic would stop it, and no kernel code runs after one. */
bool KERNEL(scheduler_stopped);

/* Every thread's td_lock, which the tree's thread_unlock() releases. */
static struct mtx sched_mutex;

void
thread_locks_boot(void)
{
	const struct m9e_lock_spec spec = { .name = "sched lock",
		.sort = SPIN_MUTEX,
		.flags =
		    M9E_LOCK_SPIN | M9E_LOCK_RECURSE | M9E_LOCK_NOWITNESS };

	lock_object_init(&sched_mutex.lock_object, &spec, true, NULL);
}

void
thread_lock_assign(struct thread *td)
{
	td->td_lock = &sched_mutex;
}

void
KERNEL(thread_lock_flags_)(
    struct thread *td __unused, int opts __unused, FILE_AND_LINE)
{
	m9e_lock_acquire(&sched_mutex, M9E_EXCLUSIVE, M9E_CALLER);
}

void
KERNEL(sched_prio)(struct thread *td, u_char priority)
{
	lock_object_assert(&sched_mutex.lock_object, LA_XLOCKED, M9E_CALLER);
	td->td_priority = priority;
}

void
KERNEL(sched_bind)(struct thread *td __unused, int cpu)
{
	lock_object_assert(&sched_mutex.lock_object, LA_XLOCKED, M9E_CALLER);
	if (cpu != 0)
		m9e_panic(M9E_CALLER, "sched_bind: there is no CPU %d", cpu);
}

void
KERNEL(sched_unbind)(struct thread *td __unused)
{
	lock_object_assert(&sched_mutex.lock_object, LA_XLOCKED, M9E_CALLER);
}
