/* task_add(9).  A queue runs its tasks in turn, however many threads it has. */
#include "dialect/openbsd/openbsd.h"

#include <sys/malloc.h>
#include <sys/task.h>

#include "engine/work.h"

struct taskq {
	const struct taskq *self; /* until it is destroyed */
	const char *name;
	unsigned flags;
};

static struct taskq locked_queue = { &locked_queue, "systq", 0 };
static struct taskq unlocked_queue = { &unlocked_queue, "systqmp",
	TASKQ_MPSAFE };

struct taskq *const KERNEL(systq) = &locked_queue;
struct taskq *const KERNEL(systqmp) = &unlocked_queue;

static void
check_queue(const struct taskq *tq, m9e_site site)
{
	if (tq->self != tq) {
		struct m9e_report r = { .kind = M9_USE_AFTER_FREE,
			.fatal = true,
			.address = tq,
			.site = site };

		m9e_sentence(&r,
		    "a task queue was used that has been destroyed, or was "
		    "never created");
		m9e_raise(&r);
	}
}

/* The task may free itself, so nothing looks at it afterwards. */
static void
run(void *task)
{
	const struct task *t = task;
	const struct taskq *tq = m9e_work_status(t).queue;

	witness_queue_enter(tq, tq->name, NULL);
	kernel_lock_call((tq->flags & TASKQ_MPSAFE) == 0, t->t_func, t->t_arg);
	witness_queue_leave(tq, NULL);
}

/*
 * A queue's own task need not wait for itself.  The order of locks is checked
 * even where the kernel would not wait this time.
 */
static void
barrier(const struct taskq *tq, bool waits, m9e_site site)
{
	check_queue(tq, site);
	if (m9e_lock_status(tq).mine != 0)
		return;
	witness_queue_enter(tq, tq->name, site);
	witness_queue_leave(tq, site);
	if (waits)
		await_queue(tq, site);
}

static int
del(const struct taskq *tq, const struct task *t, m9e_site site)
{
	const struct m9e_work_status status = m9e_work_status(t);

	m9e_require_live(t, "task", site);
	if (status.pending && status.queue != tq)
		m9e_rule_broken(M9_LOCK_MISUSE, site,
		    "a task was deleted from another queue than it is on");
	return m9e_work_cancel(t);
}

struct taskq *
KERNEL(taskq_create)(
    const char *name, unsigned int threads, int ipl, unsigned int flags)
{
	struct taskq *tq =
	    malloc_at(sizeof(*tq), M_DEVBUF, M_WAITOK, M9E_CALLER);

	(void)threads;
	(void)ipl;
	m9e_label(tq, "task queue", "destroyed");
	*tq = (struct taskq){ tq, name, flags };
	return tq;
}

void
KERNEL(taskq_destroy)(struct taskq *tq)
{
	check_queue(tq, M9E_CALLER);
	m9e_may_sleep("taskq_destroy", NULL, M9E_CALLER);
	m9e_work_flush_queue(tq, M9E_CALLER);
	tq->self = NULL;
	free_at(tq, M_DEVBUF, sizeof(*tq), M9E_CALLER);
}

void
KERNEL(taskq_barrier)(struct taskq *tq)
{
	barrier(tq, true, M9E_CALLER);
}

void
KERNEL(taskq_del_barrier)(struct taskq *tq, struct task *t)
{
	const int removed = del(tq, t, M9E_CALLER);

	barrier(tq, !removed || DEL_BARRIER_ALWAYS_WAITS, M9E_CALLER);
}

void
KERNEL(task_set)(struct task *t, void (*fn)(void *), void *arg)
{
	m9e_work_init(t, M9E_CALLER);
	m9e_wrote(t, sizeof(*t));
	*t = (struct task){ .t_func = fn, .t_arg = arg };
}

/* The engine looks first, so that a freed task is reported as that. */
static const void *
argument(const void *object)
{
	return ((const struct task *)object)->t_arg;
}

int
KERNEL(task_add)(struct taskq *tq, struct task *t)
{
	const struct m9e_work_spec spec = { .sort = "task",
		.run = run,
		.level = M9E_PROCESS,
		.queue = tq,
		.locking = (tq->flags & TASKQ_MPSAFE) != 0 ? M9E_WORK_MPSAFE :
							     M9E_WORK_LOCKED,
		.argument = argument };
	const bool is_set = t->t_func != NULL && t->t_flags == 0;
	bool added;

	check_queue(tq, M9E_CALLER);
	m9e_enter();
	if ((added = !m9e_work_status(t).pending))
		m9e_work_schedule(t, &spec, 0, M9E_CALLER);
	if (!is_set && m9e_work_cancel(t))
		m9e_rule_broken(M9_LOCK_MISUSE, M9E_CALLER,
		    "a task was added without task_set");
	m9e_leave();
	return added;
}

int
KERNEL(task_del)(struct taskq *tq, struct task *t)
{
	return del(tq, t, M9E_CALLER);
}

int
m9k_task_pending(const struct task *t)
{
	return m9e_work_status(t).pending;
}
