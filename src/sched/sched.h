/*
 * The scheduler of a sweep of races.  It lets one thread run at a time, and
 * asks a strategy at each switch point which that should be.  Call these with
 * giant held.
 */
#ifndef SCHED_SCHED_H
#define SCHED_SCHED_H

#include "sched/journal.h"

/* Take over, with the caller as the first to run.  Both must outlast the run.
 */
void sched_begin(const struct plan *, struct journal *);

/* Let all threads run in parallel again. */
void sched_end(void);

/* While this is on, every choice is the default, and no order counts it. */
void sched_hush(bool on);

/* Have reports call the calling thread by this literal. */
void sched_name(const char *);

/* In the child of a fork. */
void sched_forked(void);

/* A reset, or the end of a test, makes the devices fall silent. */
void sched_withdraw_offers(void);

/* For heap/watch.h: the caller is about to touch memory.  Without giant. */
void sched_access(const void *, size_t, bool write, m9e_site);

/*
 * gcc hooks only the load of "x++", so a store is also known by the change that
 * it leaves.  This copies up to 8 bytes, or is false if that might not be safe.
 */
extern bool (*sched_peek)(const void *, size_t, uint64_t *);

/* What a fresh test's copy of the process must hand back. */
struct sched_progress {
	unsigned numbered;
	unsigned steps;
	unsigned switches;
};

void sched_save(struct sched_progress *);
void sched_restore(const struct sched_progress *);

#endif
