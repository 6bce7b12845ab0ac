/*
 * taskqueue(9)'s timeout tasks.  The timer is work of its own, which enqueues
 * the task.  The engine knows it by the address of the member q.
 */
#include "dialect/freebsd/deferred/taskqueue.h"

/* A drain stops the timer, but the kernel goes on counting it as armed. */
static struct marks drained_armed, draining;

void
mark_set(struct marks *m, const struct taskqueue *q, void *task, m9e_site site)
{
	if (m->count == MARKS_MAX)
		m9e_panic(site, "over %d tasks are held back", MARKS_MAX);
	m->at[m->count++] = (struct mark){ q, task };
}

static size_t
mark_find(const struct marks *m, const struct taskqueue *q, const void *task)
{
	size_t i = 0;

	while (i < m->count &&
	    ((q != NULL && m->at[i].queue != q) ||
		(task != NULL && m->at[i].task != task)))
		i++;
	return i;
}

bool
mark_is_set(const struct marks *m, const struct taskqueue *q, const void *task)
{
	return mark_find(m, q, task) != m->count;
}

void *
mark_take(struct marks *m, const struct taskqueue *q, const void *task)
{
	const size_t i = mark_find(m, q, task);
	void *found;

	if (i == m->count)
		return NULL;
	found = m->at[i].task;
	m->count--;
	__builtin_memmove(
	    &m->at[i], &m->at[i + 1], (m->count - i) * sizeof(m->at[0]));
	return found;
}

void
timeout_tasks_reset(void)
{
	drained_armed.count = draining.count = 0;
}

/* Timers run apart from their queue's tasks, so they have a key of their own.
 */
static const void *
timers_of(const struct taskqueue *q)
{
	return &q->hook;
}

bool
queue_has_timeouts(const struct taskqueue *q)
{
	bool has_any = m9e_work_queued(timers_of(q)) != 0;

	m9e_enter();
	while (mark_take(&drained_armed, q, NULL) != NULL)
		has_any = true;
	m9e_leave();
	return has_any;
}

static void
expire(void *timer)
{
	struct timeout_task *tt = __containerof(timer, struct timeout_task, q);
	struct m9e_work_status s;

	m9e_enter();
	if ((s = m9e_work_status(timer)).superseded)
		m9e_leave();
	else
		task_enqueue(tt->q, &tt->t, s.scheduled_at);
}

static const void *
argument(const void *timer)
{
	return ((const struct timeout_task *)timer)->t.ta_context;
}

static void
check_queue(
    const struct taskqueue *q, const struct timeout_task *tt, m9e_site site)
{
	if (tt->q != NULL && tt->q != q)
		m9e_rule_panics(M9_BAD_FLAGS, site,
		    "a timeout task was put on a queue other than its own",
		    "Migrated queue");
	if (q->spins && !SPIN_LOCKED_CALLOUTS)
		m9e_rule_panics(M9_BAD_FLAGS, site,
		    "a fast taskqueue cannot have timeout tasks",
		    "Timeout for spin-queue");
	task_check_enqueue(q, &tt->t, site);
}

/* A negative time leaves a timeout that is already armed as it is. */
static int
enqueue_later(struct taskqueue *q, struct timeout_task *tt,
    uint64_t nanoseconds, bool negative, m9e_site site)
{
	const struct m9e_work_spec spec = { .sort = "task",
		.run = expire,
		.level = M9E_SOFTCLOCK,
		.queue = timers_of(q),
		.argument = argument };
	bool is_armed;
	int requests;

	if (!queue_is_live(q, "taskqueue_enqueue_timeout", site))
		return -1;
	m9e_enter();
	check_queue(q, tt, site);
	tt->q = q;
	requests = m9e_work_status(&tt->t).pending ? tt->t.ta_pending : 0;
	if (mark_is_set(&draining, q, tt))
		requests = -1;
	else if (nanoseconds == 0) {
		task_enqueue(q, &tt->t, site);
		return requests;
	} else {
		is_armed = m9e_work_status(&tt->q).pending ||
		    mark_is_set(&drained_armed, q, tt);
		requests += is_armed;
		if (!is_armed || !negative) {
			mark_take(&drained_armed, q, tt);
			m9e_work_schedule(&tt->q, &spec, nanoseconds, site);
		}
	}
	m9e_leave();
	return requests;
}

int
KERNEL(taskqueue_enqueue_timeout)(
    struct taskqueue *q, struct timeout_task *tt, int timo)
{
	return enqueue_later(q, tt,
	    ticks_to_nanoseconds(timo < 0 ? -(int64_t)timo : timo), timo < 0,
	    M9E_CALLER);
}

#ifndef TREE_BEFORE_10
int
KERNEL(taskqueue_enqueue_timeout_sbt)(struct taskqueue *q,
    struct timeout_task *tt, sbintime_t sbt, sbintime_t pr __unused, int flags)
{
	return enqueue_later(q, tt,
	    sbt == 0 ? 0 : sbt_to_delay(sbt < 0 ? -sbt : sbt, flags), sbt < 0,
	    M9E_CALLER);
}
#endif

void
KERNEL(_timeout_task_init)(struct taskqueue *q, struct timeout_task *tt,
    int priority, task_fn_t *fn, void *context)
{
	m9e_work_init(&tt->q, M9E_CALLER);
	tt->q = q;
	task_prepare(&tt->t, priority, fn, context, M9E_CALLER);
}

int
KERNEL(taskqueue_cancel_timeout)(
    struct taskqueue *q, struct timeout_task *tt, u_int *count)
{
	bool was_armed;
	int error;

	m9e_enter();
	was_armed = m9e_work_cancel(&tt->q);
	mark_take(&drained_armed, q, tt);
	m9e_leave();
	error = task_cancel(&tt->t, count, M9E_CALLER);
	if (count != NULL)
		*count += was_armed;
	return error;
}

/* Only a queue that can be freed cares what is counted as armed. */
void
KERNEL(taskqueue_drain_timeout)(struct taskqueue *q, struct timeout_task *tt)
{
	if (!queue_is_live(q, "taskqueue_drain_timeout", M9E_CALLER))
		return;
	m9e_enter();
	if (m9e_work_cancel(&tt->q) && q->hook != NULL)
		mark_set(&drained_armed, q, tt, M9E_CALLER);
	mark_set(&draining, q, tt, M9E_CALLER);
	m9e_leave();
	task_drain("taskqueue_drain_timeout", q, &tt->t, M9E_CALLER);
	m9e_enter();
	mark_take(&draining, q, tt);
	m9e_leave();
}
