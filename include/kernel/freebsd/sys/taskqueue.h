/* taskqueue(9). */
#ifndef M9_KERNEL_SYS_TASKQUEUE_H
#define M9_KERNEL_SYS_TASKQUEUE_H

#include <sys/malloc.h>

struct taskqueue;

typedef void task_fn_t(void *context, int pending);
typedef void (*taskqueue_enqueue_fn)(void *context);

struct task {
	u_short ta_pending;
	u_short ta_priority;
	task_fn_t *ta_func;
	void *ta_context;
};

struct timeout_task {
	struct taskqueue *q;
	struct task t;
};

#define TASKQUEUE_DECLARE(name) extern struct taskqueue *taskqueue_##name

__BEGIN_DECLS

TASKQUEUE_DECLARE(thread) __KERNEL(taskqueue_thread);
TASKQUEUE_DECLARE(swi) __KERNEL(taskqueue_swi);
TASKQUEUE_DECLARE(swi_giant) __KERNEL(taskqueue_swi_giant);
TASKQUEUE_DECLARE(fast) __KERNEL(taskqueue_fast);

struct taskqueue *taskqueue_create(
    const char *, int, taskqueue_enqueue_fn, void *) __KERNEL(taskqueue_create);
struct taskqueue *taskqueue_create_fast(const char *, int, taskqueue_enqueue_fn,
    void *) __KERNEL(taskqueue_create_fast);
int taskqueue_start_threads(struct taskqueue **, int, int, const char *, ...)
    __KERNEL(taskqueue_start_threads);
void taskqueue_thread_enqueue(void *) __KERNEL(taskqueue_thread_enqueue);
void taskqueue_free(struct taskqueue *) __KERNEL(taskqueue_free);
int taskqueue_member(struct taskqueue *, struct thread *)
    __KERNEL(taskqueue_member);

void taskqueue_run(struct taskqueue *) __KERNEL(taskqueue_run);
void taskqueue_block(struct taskqueue *) __KERNEL(taskqueue_block);
void taskqueue_unblock(struct taskqueue *) __KERNEL(taskqueue_unblock);
int taskqueue_poll_is_busy(struct taskqueue *, struct task *)
    __KERNEL(taskqueue_poll_is_busy);

int taskqueue_enqueue(struct taskqueue *, struct task *)
    __KERNEL(taskqueue_enqueue);
int taskqueue_cancel(struct taskqueue *, struct task *, u_int *)
    __KERNEL(taskqueue_cancel);
void taskqueue_drain(struct taskqueue *, struct task *)
    __KERNEL(taskqueue_drain);
void taskqueue_drain_all(struct taskqueue *) __KERNEL(taskqueue_drain_all);
void taskqueue_quiesce(struct taskqueue *) __KERNEL(taskqueue_quiesce);

void _timeout_task_init(struct taskqueue *, struct timeout_task *, int,
    task_fn_t *, void *) __KERNEL(_timeout_task_init);
int taskqueue_enqueue_timeout(struct taskqueue *, struct timeout_task *, int)
    __KERNEL(taskqueue_enqueue_timeout);
int taskqueue_enqueue_timeout_sbt(struct taskqueue *, struct timeout_task *,
    sbintime_t, sbintime_t, int) __KERNEL(taskqueue_enqueue_timeout_sbt);
int taskqueue_cancel_timeout(struct taskqueue *, struct timeout_task *, u_int *)
    __KERNEL(taskqueue_cancel_timeout);
void taskqueue_drain_timeout(struct taskqueue *, struct timeout_task *)
    __KERNEL(taskqueue_drain_timeout);

void _task_init(struct task *, int, task_fn_t *, void *) __KERNEL(_task_init);

__END_DECLS

#define TASK_INITIALIZER(priority, func, context) \
	{                                         \
		0, priority, func, context        \
	}
#define TASK_INIT	       _task_init
#define TIMEOUT_TASK_INIT      _timeout_task_init
#define taskqueue_enqueue_fast taskqueue_enqueue

#define TASKQUEUE_DEFINE_THREAD(name)                                        \
	struct taskqueue *taskqueue_##name;                                  \
	static void taskqueue_define_##name(void *m9k_unused __unused)       \
	{                                                                    \
		taskqueue_##name = taskqueue_create(#name, M_WAITOK,         \
		    taskqueue_thread_enqueue, &taskqueue_##name);            \
		taskqueue_start_threads(&taskqueue_##name, 1, PWAIT, #name); \
	}                                                                    \
	SYSINIT(taskqueue_##name, SI_SUB_TASKQ, SI_ORDER_SECOND,             \
	    taskqueue_define_##name, NULL)

#endif
