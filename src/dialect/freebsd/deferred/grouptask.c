/* Group tasks.  There is one processor, so a group has one queue. */
#include "dialect/freebsd/machine/newbus.h"

#if !defined(M9_KERNEL_TREE) ||                             \
    (__FreeBSD_version >= 1300000 && defined(HAS_NEWBUS) && \
	__has_include(<sys/gtaskqueue.h>))
#include <sys/gtaskqueue.h>

#include "engine/work.h"

struct taskqgroup {
	struct gtaskqueue {
		char unused;
	} queue;
};

static const struct m9e_resource_spec group_spec = { "task group",
	"destroyed" };

static struct taskqgroup softirq;
struct taskqgroup *KERNEL(qgroup_softirq) = &softirq;

static void
run(void *object)
{
	const struct gtask *task = object;

	task->ta_func(task->ta_context);
}

static const void *
argument(const void *task)
{
	return ((const struct gtask *)task)->ta_context;
}

static void
require_queue(const struct gtaskqueue *q, m9e_site site)
{
	if (q == NULL)
		m9e_panic(site, "queue == NULL");
	m9e_require_live(q, "task group", site);
}

int
KERNEL(grouptaskqueue_enqueue)(struct gtaskqueue *q, struct gtask *task)
{
	const struct m9e_work_spec spec = { .sort = "group task",
		.run = run,
		.level = M9E_PROCESS,
		.queue = q,
		.argument = argument };
	int error = 0;

	require_queue(q, M9E_CALLER);
	m9e_enter();
	if (!m9e_work_status(task).pending) {
		if ((task->ta_flags & TASK_NOENQUEUE) != 0)
			error = EAGAIN;
		else
			m9e_work_schedule(task, &spec, 0, M9E_CALLER);
	}
	m9e_leave();
	return error;
}

int
KERNEL(gtaskqueue_cancel)(struct gtaskqueue *q, struct gtask *task)
{
	require_queue(q, M9E_CALLER);
	m9e_work_cancel(task);
	return m9e_work_status(task).running ? EBUSY : 0;
}

/* Wait for one task, or for all that are queued if that is NULL. */
static void
drain(const char *op, struct gtaskqueue *q, struct gtask *task, m9e_site site)
{
	unsigned giant;

	require_queue(q, site);
	m9e_may_sleep(op, NULL, site);
	giant = Giant_drop(site);
	if (task != NULL)
		m9e_work_wait(task, true, site);
	else
		await_queue(q, site);
	Giant_pickup(giant, site);
}

void
KERNEL(gtaskqueue_drain)(struct gtaskqueue *q, struct gtask *task)
{
	drain("gtaskqueue_drain", q, task, M9E_CALLER);
}

void
KERNEL(gtaskqueue_drain_all)(struct gtaskqueue *q)
{
	drain("gtaskqueue_drain_all", q, NULL, M9E_CALLER);
}

static void
set_blocked(struct grouptask *t, bool blocked)
{
	m9e_enter();
	if (blocked)
		t->gt_task.ta_flags |= TASK_NOENQUEUE;
	else
		t->gt_task.ta_flags &= (uint16_t)~TASK_NOENQUEUE;
	m9e_leave();
}

void
KERNEL(grouptask_block)(struct grouptask *t)
{
	set_blocked(t, true);
	drain("grouptask_block", t->gt_taskqueue, &t->gt_task, M9E_CALLER);
}

void
KERNEL(grouptask_unblock)(struct grouptask *t)
{
	require_queue(t->gt_taskqueue, M9E_CALLER);
	set_blocked(t, false);
}

void
KERNEL(taskqgroup_attach)(struct taskqgroup *group, struct grouptask *t,
    void *unique __unused, device_t dev __unused, struct resource *irq __unused,
    const char *name __unused)
{
	m9e_require_live(group, "task group", M9E_CALLER);
	t->gt_taskqueue = &group->queue;
}

int
KERNEL(taskqgroup_attach_cpu)(struct taskqgroup *group, struct grouptask *t,
    void *unique __unused, int cpu, device_t dev __unused,
    struct resource *irq __unused, const char *name __unused)
{
	m9e_require_live(group, "task group", M9E_CALLER);
	if (cpu != 0)
		return EINVAL;
	t->gt_taskqueue = &group->queue;
	return 0;
}

void
KERNEL(taskqgroup_detach)(struct taskqgroup *group, struct grouptask *t)
{
	set_blocked(t, true);
	drain("taskqgroup_detach", t->gt_taskqueue, &t->gt_task, M9E_CALLER);
	if (t->gt_taskqueue != &group->queue)
		m9e_panic(M9E_CALLER, "taskqgroup_detach: task not in group");
	t->gt_taskqueue = NULL;
	set_blocked(t, false);
}

/* The kernel never frees one, so it is no leak. */
struct taskqgroup *
KERNEL(taskqgroup_create)(
    const char *name __unused, int count __unused, int stride __unused)
{
	struct taskqgroup *group;

	m9e_may_sleep("taskqgroup_create", NULL, M9E_CALLER);
	group = m9e_resource_get(
	    &group_spec, sizeof(*group), M9_WAITOK, M9E_CALLER);
	m9_keep(group);
	return group;
}

/* The kernel's is empty too. */
void
KERNEL(taskqgroup_destroy)(struct taskqgroup *group __unused)
{
}

/* Its one queue is on the one processor already. */
void
KERNEL(taskqgroup_bind)(struct taskqgroup *group __unused)
{
}
#endif
