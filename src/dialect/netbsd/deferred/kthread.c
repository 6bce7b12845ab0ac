/* kthread(9), and curlwp for every thread. */
#include "dialect/netbsd/netbsd.h"

#include <sys/kthread.h>

struct kthread {
	struct lwp lwp; /* first: each converts to the other */
	struct m9_thread *thread;
	void (*fn)(void *);
	void *arg;
	bool joinable;
	bool needs_kernel_lock;
	m9e_site created;
	char name[MAXCOMLEN];
};

struct proc KERNEL(proc0) = { .p_comm = "system" };

static struct kthread *
kthread_of(struct m9_thread *thread)
{
	struct kthread *k = m9e_thread_data(thread, sizeof(*k));

	if (k->lwp.l_proc == NULL) {
		k->lwp.l_proc = &KERNEL(proc0);
#ifdef M9_KERNEL_TREE
		k->lwp.l_cpu = curcpu();
#endif
	}
	return k;
}

lwp_t *
m9k_current_lwp(void)
{
	return &kthread_of(NULL)->lwp;
}

bool
thread_needs_kernel_lock(void)
{
	return kthread_of(NULL)->needs_kernel_lock;
}

static void
kthread_main(void *unused __unused)
{
	const struct kthread *k = kthread_of(NULL);

	if (k->needs_kernel_lock)
		await_turn(k->created);
	handler_begins(M9E_HANDLER(k->fn), !k->needs_kernel_lock);
	k->fn(k->arg);
	m9e_rule_broken(M9_BAD_CONTEXT, k->created,
	    "the thread made here returned, but must end with kthread_exit");
}

int
KERNEL(kthread_create)(pri_t priority __unused, int flags,
    struct cpu_info *ci __unused, void (*fn)(void *), void *arg, lwp_t **lp,
    const char *fmt, ...)
{
	struct m9_thread *thread;
	struct kthread *k;
	__builtin_va_list ap;

	if ((flags & KTHREAD_MUSTJOIN) != 0 && lp == NULL)
		m9e_rule_panics(M9_BAD_FLAGS, M9E_CALLER,
		    "a thread that must be joined needs a place for its LWP",
		    ASSERTION("lp != NULL"));
	m9e_may_sleep("kthread_create", NULL, M9E_CALLER);
	/* The thread does not start before m9e_leave(). */
	m9e_enter();
	thread = m9e_thread_start(kthread_main, NULL);
	k = kthread_of(thread);
	k->thread = thread;
	k->fn = fn;
	k->arg = arg;
	k->joinable = (flags & KTHREAD_MUSTJOIN) != 0;
	k->needs_kernel_lock = (flags & KTHREAD_MPSAFE) == 0;
	k->created = M9E_CALLER;
	__builtin_va_start(ap, fmt);
	m9e_vformat(k->name, sizeof(k->name), fmt != NULL ? fmt : "", ap);
	__builtin_va_end(ap);
	m9e_thread_describe(thread, k->name, arg, M9E_CALLER);
	if (lp != NULL) {
		*lp = &k->lwp;
		m9e_wrote(lp, sizeof(void *));
	}
	m9e_leave();
	return 0;
}

void
KERNEL(kthread_exit)(int code)
{
	if (code != 0)
		printf("WARNING: kthread `%s' exits with status %d\n",
		    kthread_of(NULL)->name, code);
	m9e_thread_exit(M9E_CALLER);
}

int
KERNEL(kthread_join)(lwp_t *l)
{
	const struct kthread *k = (const struct kthread *)l;

	if (!k->joinable)
		m9e_rule_broken(M9_BAD_FLAGS, M9E_CALLER,
		    "kthread_join needs a thread that was made with "
		    "KTHREAD_MUSTJOIN");
	m9e_may_sleep("kthread_join", NULL, M9E_CALLER);
	m9e_thread_join(k->thread, M9E_CALLER);
	return 0;
}
