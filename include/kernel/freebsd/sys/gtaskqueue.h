/* Group tasks, as in 13. */
#ifndef M9_KERNEL_SYS_GTASKQUEUE_H
#define M9_KERNEL_SYS_GTASKQUEUE_H

#include <sys/bus.h>
#include <sys/taskqueue.h>

#define TASK_NOENQUEUE 0x2

struct gtaskqueue;
struct taskqgroup;

typedef void gtask_fn_t(void *);

struct gtask {
	uint16_t ta_flags;
	u_short ta_priority;
	gtask_fn_t *ta_func;
	void *ta_context;
};

struct grouptask {
	struct gtask gt_task;
	struct gtaskqueue *gt_taskqueue;
};

#define TASKQGROUP_DECLARE(name) extern struct taskqgroup *qgroup_##name

__BEGIN_DECLS
TASKQGROUP_DECLARE(softirq) __KERNEL(qgroup_softirq);

int grouptaskqueue_enqueue(struct gtaskqueue *, struct gtask *)
    __KERNEL(grouptaskqueue_enqueue);
int gtaskqueue_cancel(struct gtaskqueue *, struct gtask *)
    __KERNEL(gtaskqueue_cancel);
void gtaskqueue_drain(struct gtaskqueue *, struct gtask *)
    __KERNEL(gtaskqueue_drain);
void gtaskqueue_drain_all(struct gtaskqueue *) __KERNEL(gtaskqueue_drain_all);
void grouptask_block(struct grouptask *) __KERNEL(grouptask_block);
void grouptask_unblock(struct grouptask *) __KERNEL(grouptask_unblock);

struct taskqgroup *taskqgroup_create(const char *, int count, int stride)
    __KERNEL(taskqgroup_create);
void taskqgroup_destroy(struct taskqgroup *) __KERNEL(taskqgroup_destroy);
void taskqgroup_bind(struct taskqgroup *) __KERNEL(taskqgroup_bind);
void taskqgroup_attach(struct taskqgroup *, struct grouptask *, void *,
    device_t, struct resource *, const char *) __KERNEL(taskqgroup_attach);
int taskqgroup_attach_cpu(struct taskqgroup *, struct grouptask *, void *,
    int cpu, device_t, struct resource *, const char *)
    __KERNEL(taskqgroup_attach_cpu);
void taskqgroup_detach(struct taskqgroup *, struct grouptask *)
    __KERNEL(taskqgroup_detach);
__END_DECLS

#define GTASK_INIT(task, flags, priority, func, context) \
	do {                                             \
		(task)->ta_flags = (flags);              \
		(task)->ta_priority = (priority);        \
		(task)->ta_func = (func);                \
		(task)->ta_context = (context);          \
	} while (0)
#define GROUPTASK_INIT(t, priority, func, context) \
	GTASK_INIT(&(t)->gt_task, 0, priority, func, context)
#define GROUPTASK_ENQUEUE(t) \
	grouptaskqueue_enqueue((t)->gt_taskqueue, &(t)->gt_task)

#define TASKQGROUP_DEFINE(name, count, stride)                           \
	struct taskqgroup *qgroup_##name;                                \
	static void taskqgroup_define_##name(void *m9k_unused __unused)  \
	{                                                                \
		qgroup_##name = taskqgroup_create(#name, count, stride); \
	}                                                                \
	SYSINIT(taskqgroup_##name, SI_SUB_TASKQ, SI_ORDER_FIRST,         \
	    taskqgroup_define_##name, NULL)

#endif
