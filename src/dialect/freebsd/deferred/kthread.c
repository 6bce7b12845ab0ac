/* curthread, kproc(9) and kthread(9). */
#include "dialect/freebsd/freebsd.h"

#include <sys/kthread.h>
#include <sys/proc.h>

#include "engine/machine.h"

#define FIRST_TID 100000

/* It lasts as long as the engine's thread: at least until the next reset. */
struct kernel_thread {
	struct thread td;
	struct proc proc; /* used if the thread began a process */
	void (*main)(void *);
	unsigned threads; /* that proc has left */
	struct kernel_thread *next_leader;
};

/* The threads that began a process.  Changed under m9e_enter(). */
static struct kernel_thread *leaders;

void
kthreads_reset(void)
{
	leaders = NULL;
}

/* NULL for the kernel's own process. */
static struct kernel_thread *
leader_of(const struct proc *p)
{
	struct kernel_thread *k = leaders;

	while (k != NULL && &k->proc != p)
		k = k->next_leader;
	return k;
}

static struct proc kernel_proc = { .p_comm = "kernel" };

static struct kernel_thread *
thread_of(struct m9_thread *handle)
{
	static int threads_seen;
	struct kernel_thread *k = m9e_thread_data(handle, sizeof(*k));

	if (k->td.td_proc == NULL) {
		k->td.td_proc = &kernel_proc;
		k->td.td_tid = FIRST_TID +
		    __atomic_fetch_add(&threads_seen, 1, __ATOMIC_RELAXED);
#ifdef M9_KERNEL_TREE
		thread_furnish(&k->td);
#endif
	}
	return k;
}

struct thread *
KERNEL(_curthread)(void)
{
	struct thread *td = &thread_of(NULL)->td;
	const bool in_filter = m9e_context.level == M9E_INTR_FAST;

	/* Drivers assert on these. */
	td->td_critnest =
	    m9e_context.critical + m9e_context.spin_locks + in_filter;
	td->td_intr_nesting_level = in_filter;
#ifdef M9_KERNEL_TREE
	thread_enter_vnet(td);
#endif
	return td;
}

struct thread *
some_other_thread(void)
{
	static struct thread other = { .td_proc = &kernel_proc };

	return &other;
}

/* Whoever waits for a thread or a process to end sleeps on its address. */
static M9E_NORETURN void
leave(bool ends_process, m9e_site site)
{
	struct kernel_thread *k = thread_of(NULL), *leader;

	m9e_enter();
	m9e_wakeup(&k->td, M9E_ALL);
	if ((leader = leader_of(k->td.td_proc)) != NULL &&
	    (--leader->threads == 0 || ends_process))
		m9e_wakeup(&leader->proc, M9E_ALL);
	m9e_thread_exit(site);
}

static void
thread_main(void *arg)
{
	m9e_handler_is(M9E_HANDLER(thread_of(NULL)->main));
	thread_of(NULL)->main(arg);
	leave(false, NULL);
}

struct birth {
	void (*main)(void *);
	void *arg;
	struct proc *parent;	/* NULL: the kernel's own process */
	const char *proc_name;	/* not NULL: begin a process */
	struct proc **new_proc; /* may be NULL */
	struct thread **new_td; /* may be NULL */
	bool is_essential;	/* the kernel would panic, not fail */
	char name[MAXCOMLEN + 1];
};

static unsigned births;

unsigned
kthreads_started(void)
{
	return __atomic_load_n(&births, __ATOMIC_RELAXED);
}

/* Without a device it never fails, which keeps replay strings as they were. */
bool
fork_fails(const char *op, m9e_site site)
{
	return m9e_device_in_slot(1) != NULL && m9e_step_fails(op, site);
}

/* The thread waits for m9e_leave(), so it finds all this in place. */
static int
start(const char *op, const struct birth *b, m9e_site site)
{
	struct kernel_thread *k, *leader;
	struct m9_thread *handle;

	m9e_may_sleep(op, NULL, site);
	if (!b->is_essential && fork_fails(op, site))
		return ENOMEM;
	m9e_enter();
	handle = m9e_thread_start(thread_main, b->arg);
	m9e_thread_describe(
	    handle, b->name[0] != '\0' ? b->name : b->proc_name, b->arg, site);
	k = thread_of(handle);
	__atomic_fetch_add(&births, 1, __ATOMIC_RELAXED);
	k->main = b->main;
	m9e_format(k->td.td_name, sizeof(k->td.td_name), "%s", b->name);
	if (b->proc_name != NULL) {
		k->td.td_proc = &k->proc;
		k->next_leader = leaders;
		leaders = k;
#ifdef M9_KERNEL_TREE
		process_furnish(&k->proc);
#endif
		k->proc.p_pid = k->td.td_tid - FIRST_TID + 1;
		m9e_format(
		    k->proc.p_comm, sizeof(k->proc.p_comm), "%s", b->proc_name);
	} else if (b->parent != NULL)
		k->td.td_proc = b->parent;
	if ((leader = leader_of(k->td.td_proc)) != NULL)
		leader->threads++;
	if (b->new_proc != NULL) {
		*b->new_proc = k->td.td_proc;
		m9e_wrote(b->new_proc, sizeof(void *));
	}
	if (b->new_td != NULL) {
		*b->new_td = &k->td;
		m9e_wrote(b->new_td, sizeof(void *));
	}
	m9e_leave();
	return 0;
}

#define FORMAT_NAME(b, fmt)                                       \
	do {                                                      \
		__builtin_va_list ap;                             \
                                                                  \
		__builtin_va_start(ap, fmt);                      \
		m9e_vformat((b).name, sizeof((b).name), fmt, ap); \
		__builtin_va_end(ap);                             \
	} while (0)

int
KERNEL(kproc_create)(void (*fn)(void *), void *arg, struct proc **pp,
    int flags __unused, int pages __unused, const char *fmt, ...)
{
	struct birth b = { .main = fn, .arg = arg, .new_proc = pp };

	FORMAT_NAME(b, fmt);
	b.proc_name = b.name;
	return start("kproc_create", &b, M9E_CALLER);
}

int
KERNEL(kthread_add)(void (*fn)(void *), void *arg, struct proc *p,
    struct thread **tdp, int flags __unused, int pages __unused,
    const char *fmt, ...)
{
	struct birth b = { .main = fn, .arg = arg, .parent = p, .new_td = tdp };

	FORMAT_NAME(b, fmt);
	return start("kthread_add", &b, M9E_CALLER);
}

int
KERNEL(kproc_kthread_add)(void (*fn)(void *), void *arg, struct proc **pp,
    struct thread **tdp, int flags __unused, int pages __unused,
    const char *proc_name, const char *fmt, ...)
{
	struct birth b = { .main = fn,
		.arg = arg,
		.parent = *pp,
		.proc_name = *pp == NULL ? proc_name : NULL,
		.new_proc = pp,
		.new_td = tdp };

	FORMAT_NAME(b, fmt);
	return start("kproc_kthread_add", &b, M9E_CALLER);
}

static void
run_described(void *data)
{
	const struct kproc_desc *desc = data;

	desc->func();
}

/* A SYSINIT calls this directly, so the function stands in for a caller. */
void
KERNEL(kproc_start)(const void *data)
{
	const struct kproc_desc *desc = data;

	start("kproc_start",
	    &(struct birth){ .main = run_described,
		.arg = __DECONST(void *, desc),
		.proc_name = desc->arg0,
		.is_essential = true,
		.new_proc = desc->global_procpp },
	    (const char *)(uintptr_t)desc->func + 1);
}

void
KERNEL(kproc_exit)(int status __unused)
{
	leave(true, M9E_CALLER);
}

void
KERNEL(kthread_exit)(void)
{
	leave(false, M9E_CALLER);
}
