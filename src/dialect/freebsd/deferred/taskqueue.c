/*
 * taskqueue(9).  The engine's workers run each queue's tasks one at a time, in
 * the order they fall due.  ta_pending is changed under m9e_enter(), and means
 * nothing unless the engine has the task.
 */
#include "dialect/freebsd/deferred/taskqueue.h"

#include <sys/limits.h>

static struct taskqueue thread_queue = { .level = M9E_PROCESS };
static struct taskqueue swi_queue = { .level = M9E_INTR_THREAD };
static struct taskqueue giant_queue = { .level = M9E_INTR_THREAD,
	.takes_giant = true };
static struct taskqueue fast_queue = { .level = M9E_INTR_THREAD,
	.spins = true };
static struct taskqueue bus_queue = { .level = M9E_PROCESS };

struct taskqueue *KERNEL(taskqueue_thread) = &thread_queue;
struct taskqueue *KERNEL(taskqueue_swi) = &swi_queue;
struct taskqueue *KERNEL(taskqueue_swi_giant) = &giant_queue;
struct taskqueue *KERNEL(taskqueue_fast) = &fast_queue;
#ifdef M9_KERNEL_TREE
struct taskqueue *KERNEL(taskqueue_bus) = &bus_queue;
#endif

static struct malloc_type queue_type = { .ks_mark = TYPE_MARK,
	.ks_shortdesc = "taskqueue" };

static M9E_TLS struct taskqueue *serving;

/* Tasks on a queue that is blocked or has no threads.  They never fall due. */
static struct marks waiting;

static struct taskqueue *
create(int flags, bool spins, taskqueue_enqueue_fn hook, void *context,
    m9e_site site)
{
	struct taskqueue *q = malloc_for(sizeof(*q), &queue_type, flags, site);

	m9e_label(q, "taskqueue", "freed");
	if (q != NULL)
		*q = (struct taskqueue){ .level = M9E_PROCESS,
			.spins = spins,
			.is_unserved = hook != NULL,
			.hook = hook,
			.context = context };
	return q;
}

struct taskqueue *
KERNEL(taskqueue_create)(const char *name __unused, int flags,
    taskqueue_enqueue_fn hook, void *context)
{
	return create(flags, false, hook, context, M9E_CALLER);
}

struct taskqueue *
KERNEL(taskqueue_create_fast)(const char *name __unused, int flags,
    taskqueue_enqueue_fn hook, void *context)
{
	return create(flags, true, hook, context, M9E_CALLER);
}

/* Drivers pass this to taskqueue_create(); the workers need no waking. */
void
KERNEL(taskqueue_thread_enqueue)(void *context __unused)
{
}

bool
queue_is_live(const struct taskqueue *q, const char *op, m9e_site site)
{
	struct m9e_block block;

	return q == &thread_queue || q == &swi_queue || q == &giant_queue ||
	    q == &fast_queue || q == &bus_queue ||
	    m9e_block(q, op, &block, site);
}

int
KERNEL(taskqueue_member)(struct taskqueue *q, struct thread *td)
{
	return td == KERNEL(_curthread)() && serving == q;
}

static struct taskqueue *
queue_of(const struct task *task)
{
	return __DECONST(struct taskqueue *, m9e_work_status(task).queue);
}

static void
call(const struct task *task)
{
#ifdef TASK_IS_NET
	const bool in_epoch = TASK_IS_NET(task);
#else
	const bool in_epoch = false;
#endif

	if (in_epoch)
		network_epoch_enter();
	task->ta_func(task->ta_context, MAX(task->ta_pending, 1));
	if (in_epoch)
		network_epoch_exit();
}

/* The function may free its task. */
static void
run(void *object)
{
	struct task *task = object;
	struct task copy;
	bool takes_giant;

	m9e_enter();
	copy = *task;
	task->ta_pending = 0;
	serving = queue_of(task);
	serving->cancelling = false;
	takes_giant = serving->takes_giant;
	/* This run answers for every request so far, however late. */
	if (m9e_work_status(task).due <= m9e_now())
		m9e_work_cancel(task);
	m9e_leave();
	Giant_pickup(takes_giant, NULL);
	m9e_handler_begins(M9E_HANDLER(copy.ta_func));
	call(&copy);
	if (takes_giant)
		m9e_lock_release(GIANT, M9E_EXCLUSIVE, NULL);
	serving = NULL;
}

void
task_check_enqueue(
    const struct taskqueue *q, const struct task *task, m9e_site site)
{
	if (task->ta_func == NULL)
		m9e_panic(site, "enqueueing task with NULL func");
	if (!q->spins &&
	    (m9e_context.level == M9E_INTR_FAST ||
		m9e_context.critical + m9e_context.spin_locks != 0))
		m9e_rule_panics(M9_BAD_CONTEXT, site,
		    "only a fast taskqueue may be used in a filter, in a "
		    "critical section or under a spin mutex",
		    "acquiring blockable sleep lock with spinlock or critical "
		    "section held (sleep mutex) taskqueue");
}

static const void *
argument(const void *object)
{
	return ((const struct task *)object)->ta_context;
}

static void
schedule(struct taskqueue *q, struct task *task, m9e_site site)
{
	const struct m9e_work_spec spec = { .sort = "task",
		.run = run,
		.level = q->level,
		.queue = q,
		.argument = argument };
	const bool waits = q->is_unserved || q->is_blocked;

	m9e_work_schedule(task, &spec, waits ? M9E_FOREVER : 0, site);
	if (waits)
		mark_set(&waiting, q, task, site);
}

/* The next task that waits on a queue, which from now on does not. */
static struct task *
take_waiting(struct taskqueue *q)
{
	struct task *task;

	while ((task = mark_take(&waiting, q, NULL)) != NULL &&
	    !m9e_work_status(task).pending)
		continue;
	if (task != NULL)
		m9e_wakeup(task, M9E_ALL);
	return task;
}

static void
release_waiting(struct taskqueue *q, m9e_site site)
{
	struct task *task;

	m9e_enter();
	while (!q->is_unserved && !q->is_blocked &&
	    (task = take_waiting(q)) != NULL)
		schedule(q, task, site);
	m9e_leave();
}

static void
call_hook(const struct taskqueue *q)
{
	if (q->hook != NULL && !q->is_blocked)
		q->hook(q->context);
}

/* Called under m9e_enter(), which it leaves. */
void
task_enqueue(struct taskqueue *q, struct task *task, m9e_site site)
{
	const struct m9e_work_status s = m9e_work_status(task);

	if (!s.pending)
		schedule(q, task, site);
	if (!s.pending && !s.running)
		task->ta_pending = 1;
	else if (task->ta_pending < USHRT_MAX)
		task->ta_pending++;
	m9e_leave();
	if (!s.pending)
		call_hook(q);
}

int
KERNEL(taskqueue_start_threads)(struct taskqueue **qp, int count,
    int priority __unused, const char *name __unused, ...)
{
	if (!queue_is_live(*qp, "taskqueue_start_threads", M9E_CALLER) ||
	    count <= 0)
		return EINVAL;
	m9e_may_sleep("taskqueue_start_threads", NULL, M9E_CALLER);
	if (fork_fails("taskqueue_start_threads", M9E_CALLER))
		return ENOMEM;
	(*qp)->is_unserved = false;
	release_waiting(*qp, M9E_CALLER);
	return 0;
}

void
KERNEL(taskqueue_run)(struct taskqueue *q)
{
	struct taskqueue *const outer = serving;
	struct task *task, copy;

	if (!queue_is_live(q, "taskqueue_run", M9E_CALLER))
		return;
	m9e_enter();
	while ((task = take_waiting(q)) != NULL) {
		m9e_work_cancel(task);
		copy = *task;
		task->ta_pending = 0;
		m9e_leave();
		serving = q;
		call(&copy);
		m9e_enter();
	}
	m9e_leave();
	serving = outer;
}

void
KERNEL(taskqueue_block)(struct taskqueue *q)
{
	if (queue_is_live(q, "taskqueue_block", M9E_CALLER))
		q->is_blocked = true;
}

void
KERNEL(taskqueue_unblock)(struct taskqueue *q)
{
	if (!queue_is_live(q, "taskqueue_unblock", M9E_CALLER))
		return;
	q->is_blocked = false;
	if (mark_is_set(&waiting, q, NULL))
		call_hook(q);
	release_waiting(q, M9E_CALLER);
}

int
KERNEL(taskqueue_poll_is_busy)(struct taskqueue *q __unused, struct task *task)
{
	const struct m9e_work_status s = m9e_work_status(task);

	return s.pending || s.running;
}

int
KERNEL(taskqueue_enqueue)(struct taskqueue *q, struct task *task)
{
	if (!queue_is_live(q, "taskqueue_enqueue", M9E_CALLER))
		return EINVAL;
	m9e_enter();
	task_check_enqueue(q, task, M9E_CALLER);
	task_enqueue(q, task, M9E_CALLER);
	return 0;
}

#ifdef TREE_BEFORE_10
int KERNEL(taskqueue_enqueue_fast)(struct taskqueue *, struct task *)
    __attribute__((alias("m9k_taskqueue_enqueue")));
#endif

#ifdef TASKQUEUE_FAIL_IF_PENDING
int
KERNEL(taskqueue_enqueue_flags)(
    struct taskqueue *q, struct task *task, int flags)
{
	struct m9e_work_status s;
	int error = 0;

	if (!queue_is_live(q, "taskqueue_enqueue_flags", M9E_CALLER))
		return EINVAL;
	m9e_enter();
	task_check_enqueue(q, task, M9E_CALLER);
	s = m9e_work_status(task);
	if ((flags & TASKQUEUE_FAIL_IF_CANCELING) != 0 && s.running &&
	    q->cancelling)
		error = ECANCELED;
	else if ((flags & TASKQUEUE_FAIL_IF_PENDING) != 0 && s.pending)
		error = EEXIST;
	if (error == 0)
		task_enqueue(q, task, M9E_CALLER);
	else
		m9e_leave();
	return error;
}
#endif

void
task_prepare(struct task *task, int priority, task_fn_t *fn, void *context,
    m9e_site site)
{
	m9e_work_init(task, site);
	*task = (struct task){ .ta_priority = (u_char)priority,
		.ta_func = fn,
		.ta_context = context };
}

void
KERNEL(_task_init)(
    struct task *task, int priority, task_fn_t *fn, void *context)
{
	task_prepare(task, priority, fn, context, M9E_CALLER);
}

int
task_cancel(struct task *task, u_int *count, m9e_site site)
{
	bool was_pending, running;

	m9e_switch_point(M9E_AT_CALL, task, site);
	m9e_require_live(task, "task", site);
	m9e_enter();
	was_pending = m9e_work_cancel(task);
	if (count != NULL) {
		*count = was_pending ? task->ta_pending : 0;
		m9e_wrote(count, sizeof(*count));
	}
	if (was_pending) {
		task->ta_pending = 0;
		mark_take(&waiting, NULL, task);
		m9e_wakeup(task, M9E_ALL);
	}
	if ((running = m9e_work_status(task).running))
		queue_of(task)->cancelling = true;
	m9e_leave();
	return running ? EBUSY : 0;
}

int
KERNEL(taskqueue_cancel)(
    struct taskqueue *q __unused, struct task *task, u_int *count)
{
	return task_cancel(task, count, M9E_CALLER);
}

/* A task that nobody serves is waited for all the same. */
static void
await_service(struct taskqueue *q, const struct task *task, m9e_site site)
{
	m9e_enter();
	while (
	    mark_is_set(&waiting, q, task) && m9e_work_status(task).pending) {
		m9e_sleep_prepare(task, "tq_drain");
		m9e_sleep_finish(M9E_FOREVER, site);
	}
	m9e_leave();
}

static bool
may_drain(const char *op, struct taskqueue *q, m9e_site site)
{
	m9e_may_sleep(op, NULL, site);
	return queue_is_live(q, op, site);
}

void
task_drain(
    const char *op, struct taskqueue *q, struct task *task, m9e_site site)
{
	unsigned giant;

	m9e_require_live(task, "task", site);
	if (!may_drain(op, q, site))
		return;
	giant = Giant_drop(site);
	await_service(q, task, site);
	m9e_work_wait(task, true, site);
	Giant_pickup(giant, site);
}

void
KERNEL(taskqueue_drain)(struct taskqueue *q, struct task *task)
{
	task_drain("taskqueue_drain", q, task, M9E_CALLER);
}

static void
drain_queue(const char *op, struct taskqueue *q,
    void (*await)(const void *, m9e_site), m9e_site site)
{
	unsigned giant;

	if (!may_drain(op, q, site))
		return;
	giant = Giant_drop(site);
	await(q, site);
	Giant_pickup(giant, site);
}

/* It does not wait for what is queued after it began. */
void
KERNEL(taskqueue_drain_all)(struct taskqueue *q)
{
	drain_queue("taskqueue_drain_all", q,
	    serving == q ? m9e_work_flush_queue : await_queue, M9E_CALLER);
}

void
KERNEL(taskqueue_quiesce)(struct taskqueue *q)
{
	drain_queue("taskqueue_quiesce", q, m9e_work_flush_queue, M9E_CALLER);
}

/* Its threads, if it has any, run what is left as they go. */
void
KERNEL(taskqueue_free)(struct taskqueue *q)
{
	struct task *task;

	if (!queue_is_live(q, "taskqueue_free", M9E_CALLER))
		return;
	q->is_blocked = false;
	release_waiting(q, M9E_CALLER);
	drain_queue("taskqueue_free", q, m9e_work_flush_queue, M9E_CALLER);
	m9e_enter();
	while ((task = take_waiting(q)) != NULL)
		m9e_work_cancel(task);
	m9e_leave();
	if (queue_has_timeouts(q))
		m9e_rule_panics(M9_USE_AFTER_FREE, M9E_CALLER,
		    "a taskqueue was freed while a timeout task is armed on "
		    "it; "
		    "only taskqueue_cancel_timeout disarms one",
		    "Armed timeout tasks");
	free_for(q, &queue_type, M9E_CALLER);
}

void
taskqueues_reset(void)
{
	waiting.count = 0;
	thread_queue.is_blocked = swi_queue.is_blocked =
	    giant_queue.is_blocked = fast_queue.is_blocked =
		bus_queue.is_blocked = false;
	timeout_tasks_reset();
}
