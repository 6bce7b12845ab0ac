/* kthread(9), and the CPU and process that each thread appears to have. */
#include "dialect/openbsd/openbsd.h"

#include <sys/kthread.h>
#include <sys/malloc.h>
#include <sys/proc.h>

#include "engine/machine.h"
#include "engine/work.h"

int KERNEL(ncpus) = 1;
int KERNEL(ncpusfound) = 1;

#define FIRST_TID 100000

struct call {
	void (*fn)(void *);
	void *arg;
};

struct identity {
	struct cpu_info cpu;
	struct proc proc;
	struct process process;
	struct call main;
#ifdef M9_KERNEL_TREE
	struct ucred root;
#endif
#ifdef ps_session
	struct pgrp group;
	struct session session; /* with no terminal */
#endif
};

/* A thread's own, or with NULL the caller's.  Call between enter and leave. */
static struct identity *
identify(struct m9_thread *thread, const char *name)
{
	static pid_t last_pid;
	struct identity *id = m9e_thread_data(thread, sizeof(*id));

	if (id->cpu.ci_curproc == NULL) {
		id->cpu.ci_curproc = &id->proc;
		id->proc.p_p = &id->process;
		id->process.ps_pid = ++last_pid;
		id->proc.p_tid = FIRST_TID + last_pid;
		strlcpy(id->process.ps_comm, name, sizeof(id->process.ps_comm));
#ifdef M9_KERNEL_TREE
		id->proc.p_ucred = id->process.ps_ucred = &id->root;
#endif
#ifdef cr_startcopy
		/* The count of references is first, under either of its names.
		 */
		*(unsigned *)&id->root = 1;
#endif
#ifdef ps_session
		id->process.ps_pgrp = &id->group;
		id->group.pg_session = &id->session;
#endif
#ifdef CPUF_PRIMARY
		id->cpu.ci_flags = CPUF_PRIMARY | CPUF_RUNNING;
#endif
	}
	return id;
}

static struct identity *
self(void)
{
	struct identity *id;

	m9e_enter();
	id = identify(NULL, "test");
	m9e_leave();
	return id;
}

struct cpu_info *
m9k_curcpu(void)
{
	return &self()->cpu;
}

/* A new thread needs the kernel lock, so its creator goes on first. */
static void
kthread_main(void *site)
{
	const struct call call = self()->main;

	await_turn(site);
	kernel_lock_call(true, call.fn, call.arg);
}

/* Without a device it never fails, which keeps replay strings as they were. */
static bool
fork_fails(m9e_site site)
{
	return m9e_device_in_slot(1) != NULL &&
	    m9e_step_fails("kthread_create", site);
}

int
KERNEL(kthread_create)(
    void (*fn)(void *), void *arg, struct proc **newpp, const char *name)
{
	struct m9_thread *thread;
	struct identity *id;

	m9e_may_sleep("kthread_create", NULL, M9E_CALLER);
	if (fork_fails(M9E_CALLER))
		return ENOMEM;
	m9e_enter();
	thread = m9e_thread_start(kthread_main, (void *)(uintptr_t)M9E_CALLER);
	m9e_thread_describe(thread, name, arg, M9E_CALLER);
	id = identify(thread, name);
	id->main = (struct call){ fn, arg };
	m9e_leave();
	if (newpp != NULL) {
		*newpp = &id->proc;
		m9e_wrote(newpp, sizeof(void *));
	}
	return 0;
}

static void
run_deferred(void *deferred)
{
	const struct call call = *(struct call *)deferred;

	free_at(deferred, M_DEVBUF, sizeof(call), NULL);
	kernel_lock_call(true, call.fn, call.arg);
}

void
KERNEL(kthread_create_deferred)(void (*fn)(void *), void *arg)
{
	static const struct m9e_work_spec spec = { .sort = "deferred kthread",
		.run = run_deferred,
		.level = M9E_PROCESS,
		.queue = &spec,
		.locking = M9E_WORK_LOCKED };
	struct call *call;

	if (!cold) {
		fn(arg);
		return;
	}
	call = malloc_unfailing(sizeof(*call), M9E_CALLER);
	*call = (struct call){ fn, arg };
	m9e_work_schedule(call, &spec, 0, M9E_CALLER);
}

void
KERNEL(kthread_exit)(int status)
{
	const struct identity *id = self();

	if (status != 0)
		printf("WARNING: thread `%s' (%d) exits with status %d\n",
		    id->process.ps_comm, id->proc.p_tid, status);
	kernel_lock_surrender(M9E_CALLER);
	m9e_thread_exit(M9E_CALLER);
}
