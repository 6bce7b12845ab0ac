/* workqueue(9).  A pending struct work holds its queue. */
#include "dialect/netbsd/locks/lockdebug.h"

#include <sys/intr.h>
#include <sys/workqueue.h>

#include "engine/work.h"

struct workqueue {
	void (*fn)(struct work *, void *);
	void *arg;
	int ipl;
	int flags;
	/* The item that started last; m9e_enter() guards it. */
	const struct work *latest;
};

static struct m9e_type *pool;

static bool
is_live(const struct workqueue *wq, const char *op, m9e_site site)
{
	struct m9e_block block;

	return m9e_block(wq, op, &block, site);
}

static void
run(void *object)
{
	struct work *wk = object;
	struct workqueue *wq;

	m9e_enter();
	wq = wk->wk_dummy;
	wq->latest = wk;
	m9e_leave();
	handler_begins(M9E_HANDLER(wq->fn), (wq->flags & WQ_MPSAFE) != 0);
	wq->fn(wk, wq->arg);
}

#ifdef WORKER_NEVER_WAITS
static bool
is_worker(const struct workqueue *wq)
{
	bool inside;

	m9e_enter();
	inside = wq->latest != NULL && m9e_work_status(wq->latest).running_here;
	m9e_leave();
	return inside;
}
#endif

int
KERNEL(workqueue_create)(struct workqueue **wqp, const char *name __unused,
    void (*fn)(struct work *, void *), void *arg, pri_t priority __unused,
    int ipl, int flags)
{
	struct workqueue *wq = object_alloc(
	    "workqueue_create", &pool, "workqueue", sizeof(*wq), M9E_CALLER);

	m9e_label(wq, "workqueue", "destroyed");
	*wq = (struct workqueue){ fn, arg, ipl, flags, NULL };
	*wqp = wq;
	m9e_wrote(wqp, sizeof(void *));
	return 0;
}

static const void *
argument(const void *object)
{
	const struct workqueue *wq = ((const struct work *)object)->wk_dummy;

	return wq->arg;
}

void
KERNEL(workqueue_enqueue)(
    struct workqueue *wq, struct work *wk, struct cpu_info *ci)
{
	struct m9e_work_spec spec = { .sort = "work item",
		.run = run,
		.level = M9E_PROCESS,
		.queue = wq,
		.argument = argument };

	if (!is_live(wq, "workqueue_enqueue", M9E_CALLER))
		return;
	if (ci != NULL && (wq->flags & WQ_PERCPU) == 0)
		m9e_rule_panics(M9_BAD_FLAGS, M9E_CALLER,
		    "only a WQ_PERCPU workqueue may be given a processor",
		    ASSERTION("wq->wq_flags & WQ_PERCPU || ci == NULL"));
	if (wq->ipl < IPL_VM)
		lockdebug_hidden_mutex("workqueue_enqueue", M9E_CALLER);
	if (in_hard_interrupt() && wq->ipl < IPL_VM)
		m9e_rule_panics(M9_BAD_CONTEXT, M9E_CALLER,
		    "a workqueue was used in an interrupt above the IPL that "
		    "it was given",
		    "LOCKDEBUG: Mutex error: lockdebug_wantlock: acquiring "
		    "sleep lock from interrupt context");
	if ((wq->flags & WQ_MPSAFE) == 0)
		spec.locking = M9E_WORK_LOCKED;
	m9e_enter();
	if (m9e_work_schedule(wk, &spec, 0, M9E_CALLER))
		m9e_rule_broken(M9_LOCK_MISUSE, M9E_CALLER,
		    "a work item was enqueued again before it ran, which "
		    "corrupts the kernel's queue");
	wk->wk_dummy = wq;
	m9e_leave();
}

void
KERNEL(workqueue_wait)(struct workqueue *wq __unused, struct work *wk)
{
	m9e_may_sleep("workqueue_wait", NULL, M9E_CALLER);
#ifdef WORKER_NEVER_WAITS
	if (!is_live(wq, "workqueue_wait", M9E_CALLER) || is_worker(wq))
		return;
#endif
	/* A work item need not wait for itself. */
	if (!m9e_work_status(wk).running_here)
		m9e_work_wait(wk, true, M9E_CALLER);
}

void
KERNEL(workqueue_destroy)(struct workqueue *wq)
{
	if (!is_live(wq, "workqueue_destroy", M9E_CALLER))
		return;
	m9e_may_sleep("workqueue_destroy", NULL, M9E_CALLER);
	if (m9e_work_queued(wq) != 0)
		m9e_rule_panics(M9_USE_AFTER_FREE, M9E_CALLER,
		    "a workqueue was destroyed with work still on it",
		    ASSERTION("SIMPLEQ_EMPTY(&q->q_queue)"));
	m9e_work_flush_queue(wq, M9E_CALLER);
	m9e_free(wq, pool, M9E_ANY_SIZE, M9E_CALLER);
}
