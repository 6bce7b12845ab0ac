/* The simulator must hear of a task that is initialised while it is pending. */
#ifndef M9_TREE_SYS_TASKQUEUE_H
#define M9_TREE_SYS_TASKQUEUE_H

#include_next <sys/taskqueue.h>

void _task_init(struct task *, int, task_fn_t *, void *);

#undef TASK_INIT
#define TASK_INIT(task, priority, func, context) \
	_task_init(task, priority, func, context)

#endif
