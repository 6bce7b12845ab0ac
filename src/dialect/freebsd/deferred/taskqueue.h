/* A taskqueue, as taskqueue.c shares it with timeout_task.c. */
#ifndef DIALECT_FREEBSD_DEFERRED_TASKQUEUE_H
#define DIALECT_FREEBSD_DEFERRED_TASKQUEUE_H

#include "dialect/freebsd/freebsd.h"

#include <sys/taskqueue.h>

#include "engine/work.h"

struct taskqueue {
	enum m9e_level level;
	bool takes_giant;
	bool spins;	  /* so a filter may enqueue on it */
	bool cancelling;  /* the running task was cancelled, too late */
	bool is_unserved; /* it has no threads, so only taskqueue_run() runs it
			   */
	bool is_blocked;
	taskqueue_enqueue_fn hook;
	void *context;
};

#define MARKS_MAX 4096

/* Tasks that are in some state, oldest first.  Changed under m9e_enter(). */
struct marks {
	size_t count;
	struct mark {
		const struct taskqueue *queue;
		void *task;
	} at[MARKS_MAX];
};

/* timeout_task.c.  In the last two, NULL stands for any queue or any task. */
void mark_set(struct marks *, const struct taskqueue *, void *task, m9e_site);
bool mark_is_set(
    const struct marks *, const struct taskqueue *, const void *task);
void *mark_take(struct marks *, const struct taskqueue *, const void *task);

bool queue_has_timeouts(const struct taskqueue *);
void timeout_tasks_reset(void);

/* taskqueue.c */
bool queue_is_live(const struct taskqueue *, const char *op, m9e_site);
void task_prepare(struct task *, int priority, task_fn_t *, void *, m9e_site);
void task_check_enqueue(
    const struct taskqueue *, const struct task *, m9e_site);
void task_enqueue(struct taskqueue *, struct task *, m9e_site);
int task_cancel(struct task *, u_int *count, m9e_site);
void task_drain(const char *op, struct taskqueue *, struct task *, m9e_site);

#endif
