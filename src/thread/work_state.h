/* What work.c, which queues timers and tasks, shares with worker.c. */
#ifndef THREAD_WORK_STATE_H
#define THREAD_WORK_STATE_H

#include "thread/object.h"
#include "thread/work.h"

/*
 * Work that queues more work at once may never end.  After CHAIN_MAX such steps
 * it is parked, and each later wait gives it CHAIN_MORE.
 */
#define CHAIN_MAX  1000000
#define CHAIN_MORE 1000

/* It exists while it is pending or running, or a little longer.  All [G]. */
struct work {
	struct object object;	/* first: each converts to the other */
	RB_ENTRY(work) by_time; /* beside its keys, which saves a cache miss */
	uint64_t due;
	uint64_t ticket; /* what is due together runs in order */
	LIST_ENTRY(work) in_progress;
	void *subject;
	struct m9e_work_spec spec;
	struct m9e_work_spec running_as; /* spec, when this run began */
	unsigned number;		 /* that orders know it by */
	unsigned chain; /* steps of work that led to it with no delay */
	m9e_site scheduled_at;
	bool pending;
	bool superseded;
	bool awaits_lock; /* so its function has not been called */
	const struct m9_thread *runner;
};

RB_HEAD(work_tree, work);
RB_PROTOTYPE(work_tree, work, by_time, compare)
LIST_HEAD(work_list, work);

/* All [G]. */
extern struct work_tree works_pending;
extern struct work_list works_running;
extern unsigned work_latest_chain; /* of the last to begin */

static inline bool
work_has_fallen_due(const struct work *w)
{
	return w->pending && w->due <= m9e_now();
}

/* Return whether it was pending. */
bool work_unqueue(struct work *);

/* Its state has changed: tell those who wait, and drop it if it is idle. */
void work_changed(struct work *);

const struct work *work_running_on(const void *queue);

#endif
