/*
 * Deferred work: timers and tasks.  As with locks, state is kept by the
 * address of the kernel's object.  A reset or a panic cancels all of it.
 */
#ifndef ENGINE_WORK_H
#define ENGINE_WORK_H

#include "engine/thread.h"

/* For a sweep of races: may it start while a thread holds the kernel lock? */
enum m9e_work_locking {
	M9E_WORK_MPSAFE,
	M9E_WORK_LOCKED,    /* it is taken off its queue under that lock */
	M9E_WORK_LOCKS_LATE /* run takes that lock, too late to be cancelled */
};

struct m9e_work_spec {
	const char *sort; /* a literal: "timeout", "task" */
	void (*run)(void *object);
	enum m9e_level level;
	const void *queue; /* work on one queue runs in turn; may be NULL */

	/* What its function would be called with now.  It may be NULL. */
	const void *(*argument)(const void *object);

	enum m9e_work_locking locking;
	int ipl; /* the lowest spl that blocks it, if not that of its level */
};

struct m9e_work_status {
	bool pending;
	bool running;
	bool running_here; /* the caller is inside it */
	bool superseded;   /* cancelled or scheduled anew since it began */
	uint64_t due;
	const void *queue;
	m9e_site scheduled_at;
};

/* Schedule or move it.  Both return whether it was pending. */
bool m9e_work_schedule(
    void *object, const struct m9e_work_spec *, uint64_t nanoseconds, m9e_site);
bool m9e_work_cancel(const void *object);

/* The object is being initialised, which is a bug while it is pending. */
void m9e_work_init(const void *object, m9e_site);

struct m9e_work_status m9e_work_status(const void *object);

/*
 * From a spec's run: take the lock that the function is called with.  False if
 * the work was stopped meanwhile, in which case it may have been freed too.
 */
bool m9e_work_lock(const void *lock, unsigned how, m9e_site);

/* Wait until it is not running; with flush, until it is not due either. */
void m9e_work_wait(const void *object, bool flush, m9e_site);

/* Wait until nothing on a queue is running or due. */
void m9e_work_flush_queue(const void *queue, m9e_site);

/* How much is pending on a queue, due or not. */
unsigned m9e_work_queued(const void *queue);

#endif
