/*
 * taskqueue(9).  The engine's workers run each queue's tasks one at a time, in
 * the order they fall due.  ta_pending is changed under m9e_enter(), and means
 * nothing unless the engine has the task.
 */
#include "dialect/freebsd/freebsd.h"

#include <sys/limits.h>
#include <sys/taskqueue.h>

#include "engine/work.h"

struct taskqueue {
	enum m9e_level level;
	bool takes_giant;
	bool spins;	 /* so a filter may enqueue on it */
	bool cancelling; /* the running task was cancelled, too late */
};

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

static struct taskqueue *
create(int flags, bool spins, m9e_site site)
{
	struct taskqueue *q = malloc_for(sizeof(*q), &queue_type, flags, site);

	if (q != NULL)
		*q = (struct taskqueue){ .level = M9E_PROCESS, .spins = spins };
	return q;
}

struct taskqueue *
KERNEL(taskqueue_create)(const char *name __unused, int flags,
    taskqueue_enqueue_fn enqueue __unused, void *context __unused)
{
	return create(flags, false, M9E_CALLER);
}

struct taskqueue *
KERNEL(taskqueue_create_fast)(const char *name __unused, int flags,
    taskqueue_enqueue_fn enqueue __unused, void *context __unused)
{
	return create(flags, true, M9E_CALLER);
}

/* Drivers pass this to taskqueue_create(); the workers need no waking. */
void
KERNEL(taskqueue_thread_enqueue)(void *context __unused)
{
}

static bool
is_live(const struct taskqueue *q, const char *op, m9e_site site)
{
	struct m9e_block block;

	return q == &thread_queue || q == &swi_queue || q == &giant_queue ||
	    q == &fast_queue || q == &bus_queue ||
	    m9e_block(q, op, &block, site);
}

int
KERNEL(taskqueue_start_threads)(struct taskqueue **qp, int count,
    int priority __unused, const char *name __unused, ...)
{
	return is_live(*qp, "taskqueue_start_threads", M9E_CALLER) &&
		count > 0 ?
	    0 :
	    EINVAL;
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
	copy.ta_func(copy.ta_context, MAX(copy.ta_pending, 1));
	if (takes_giant)
		m9e_lock_release(GIANT, M9E_EXCLUSIVE, NULL);
	serving = NULL;
}

static void
check_enqueue(const struct taskqueue *q, const struct task *task, m9e_site site)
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
schedule(
    struct taskqueue *q, struct task *task, uint64_t nanoseconds, m9e_site site)
{
	const struct m9e_work_spec spec = { .sort = "task",
		.run = run,
		.level = q->level,
		.queue = q,
		.argument = argument };

	m9e_work_schedule(task, &spec, nanoseconds, site);
}

/* Called under m9e_enter(). */
static void
enqueue_now(struct taskqueue *q, struct task *task, m9e_site site)
{
	const struct m9e_work_status s = m9e_work_status(task);

	if (!s.pending)
		schedule(q, task, 0, site);
	if (!s.pending && !s.running)
		task->ta_pending = 1;
	else if (task->ta_pending < USHRT_MAX)
		task->ta_pending++;
}

int
KERNEL(taskqueue_enqueue)(struct taskqueue *q, struct task *task)
{
	if (!is_live(q, "taskqueue_enqueue", M9E_CALLER))
		return EINVAL;
	m9e_enter();
	check_enqueue(q, task, M9E_CALLER);
	enqueue_now(q, task, M9E_CALLER);
	m9e_leave();
	return 0;
}

#ifdef TASKQUEUE_FAIL_IF_PENDING
int
KERNEL(taskqueue_enqueue_flags)(
    struct taskqueue *q, struct task *task, int flags)
{
	struct m9e_work_status s;
	int error = 0;

	if (!is_live(q, "taskqueue_enqueue_flags", M9E_CALLER))
		return EINVAL;
	m9e_enter();
	check_enqueue(q, task, M9E_CALLER);
	s = m9e_work_status(task);
	if ((flags & TASKQUEUE_FAIL_IF_CANCELING) != 0 && s.running &&
	    q->cancelling)
		error = ECANCELED;
	else if ((flags & TASKQUEUE_FAIL_IF_PENDING) != 0 && s.pending)
		error = EEXIST;
	else
		enqueue_now(q, task, M9E_CALLER);
	m9e_leave();
	return error;
}
#endif

/* A negative time leaves a timeout that is already armed as it is. */
static int
enqueue_later(struct taskqueue *q, struct timeout_task *tt,
    uint64_t nanoseconds, bool negative, m9e_site site)
{
	bool was_pending;

	if (!is_live(q, "taskqueue_enqueue_timeout", site))
		return -1;
	m9e_enter();
	check_enqueue(q, &tt->t, site);
	was_pending = m9e_work_status(&tt->t).pending;
	if (!was_pending || !negative)
		schedule(q, &tt->t, nanoseconds, site);
	tt->t.ta_pending = 1;
	m9e_leave();
	return was_pending;
}

int
KERNEL(taskqueue_enqueue_timeout)(
    struct taskqueue *q, struct timeout_task *tt, int timo)
{
	return enqueue_later(q, tt,
	    ticks_to_nanoseconds(timo < 0 ? -(int64_t)timo : timo), timo < 0,
	    M9E_CALLER);
}

#ifdef TREE_BEFORE_10
int KERNEL(taskqueue_enqueue_fast)(struct taskqueue *, struct task *)
    __attribute__((alias("m9k_taskqueue_enqueue")));
#else
int
KERNEL(taskqueue_enqueue_timeout_sbt)(struct taskqueue *q,
    struct timeout_task *tt, sbintime_t sbt, sbintime_t pr __unused, int flags)
{
	return enqueue_later(q, tt,
	    sbt == 0 ? 0 : sbt_to_delay(sbt < 0 ? -sbt : sbt, flags), sbt < 0,
	    M9E_CALLER);
}
#endif

static void
prepare(struct task *task, int priority, task_fn_t *fn, void *context,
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
	prepare(task, priority, fn, context, M9E_CALLER);
}

void
KERNEL(_timeout_task_init)(struct taskqueue *q, struct timeout_task *tt,
    int priority, task_fn_t *fn, void *context)
{
	tt->q = q;
	prepare(&tt->t, priority, fn, context, M9E_CALLER);
}

static int
cancel(struct task *task, u_int *count, m9e_site site)
{
	bool was_pending, running;

	m9e_require_live(task, "task", site);
	m9e_enter();
	was_pending = m9e_work_cancel(task);
	if (count != NULL)
		*count = was_pending ? task->ta_pending : 0;
	if (was_pending)
		task->ta_pending = 0;
	if ((running = m9e_work_status(task).running))
		queue_of(task)->cancelling = true;
	m9e_leave();
	return running ? EBUSY : 0;
}

int
KERNEL(taskqueue_cancel)(
    struct taskqueue *q __unused, struct task *task, u_int *count)
{
	return cancel(task, count, M9E_CALLER);
}

int
KERNEL(taskqueue_cancel_timeout)(
    struct taskqueue *q __unused, struct timeout_task *tt, u_int *count)
{
	return cancel(&tt->t, count, M9E_CALLER);
}

/* Wait for one task, or for all if that is NULL. */
static void
drain(const char *op, struct taskqueue *q, struct task *task, m9e_site site)
{
	unsigned giant;

	m9e_may_sleep(op, NULL, site);
	m9e_require_live(task, "task", site);
	if (!is_live(q, op, site))
		return;
	giant = Giant_drop(site);
	if (task != NULL)
		m9e_work_wait(task, true, site);
	else
		m9e_work_flush_queue(q, site);
	Giant_pickup(giant, site);
}

void
KERNEL(taskqueue_drain)(struct taskqueue *q, struct task *task)
{
	drain("taskqueue_drain", q, task, M9E_CALLER);
}

void
KERNEL(taskqueue_drain_all)(struct taskqueue *q)
{
	drain("taskqueue_drain_all", q, NULL, M9E_CALLER);
}

void
KERNEL(taskqueue_quiesce)(struct taskqueue *q)
{
	drain("taskqueue_quiesce", q, NULL, M9E_CALLER);
}

/* What is due runs.  A timeout is disarmed, even one that the run arms. */
void
KERNEL(taskqueue_drain_timeout)(struct taskqueue *q, struct timeout_task *tt)
{
	drain("taskqueue_drain_timeout", q, &tt->t, M9E_CALLER);
	cancel(&tt->t, NULL, M9E_CALLER);
}

void
KERNEL(taskqueue_free)(struct taskqueue *q)
{
	drain("taskqueue_free", q, NULL, M9E_CALLER);
	if (m9e_work_queued(q) != 0)
		m9e_rule_panics(M9_USE_AFTER_FREE, M9E_CALLER,
		    "a taskqueue was freed while a timeout task is armed on it",
		    "Armed timeout tasks");
	free_for(q, &queue_type, M9E_CALLER);
}
