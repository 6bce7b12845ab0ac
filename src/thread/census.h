/*
 * Counts and indexes of the threads, so that no wait or wakeup has to look at
 * them all.  Call these with giant held.
 */
#ifndef THREAD_CENSUS_H
#define THREAD_CENSUS_H

#include "thread/thread.h"

enum census_group {
	CENSUS_RUNNING, /* of the simulator's own threads */
	CENSUS_BLOCKED,
	CENSUS_FOR_MEMORY, /* these four are among the blocked */
	CENSUS_WATCHING,
	CENSUS_SETTLING,
	CENSUS_DRIVING, /* see idle.c */
	CENSUS_WOKEN,	/* its wait has ended, and it has yet to notice */
	CENSUS_DOOMED,	/* and not yet ended */
	CENSUS_GROUPS
};

extern unsigned census[CENSUS_GROUPS];

/* Call this after any change to a thread's wait, or to whether it can run. */
void census_update(struct m9_thread *);

/* Call this before a thread is freed, or its wait is written over. */
void census_remove(struct m9_thread *);

static inline bool
census_has(const struct m9_thread *t, enum census_group group)
{
	return (t->groups & 1U << group) != 0;
}

/* Those that wait on a channel, oldest first; NULL past the last. */
struct m9_thread *census_first_waiter(enum wait_kind, const volatile void *);
struct m9_thread *census_next_waiter(struct m9_thread *);

/* The blocked thread whose time runs out first, or NULL. */
struct m9_thread *census_first_deadline(void);

/* Is this a thread that the simulator started, and that has not been freed? */
bool census_knows(const struct m9_thread *);

#endif
