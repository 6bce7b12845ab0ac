/*
 * An actor is what the scheduler runs: a thread, or one run of a timer, a task
 * or an interrupt handler.  A worker thread is one actor after another.  All of
 * this is [G].
 */
#ifndef SCHED_ACTOR_H
#define SCHED_ACTOR_H

#include "sched/role.h"
#include "sched/spin.h"
#include "sched/strategy.h"
#include "thread/scheduler.h"
#include "thread/work.h"

/*
 * Threads and work wait in one line.  Work has its number for a place in it,
 * and a thread the latest number when it stopped, with a count of switches
 * below.
 */
#define STAMP_SHIFT 24

struct actor {
	struct m9_thread *thread;
	struct role role;
	unsigned steps; /* switch points and waits, so far */
	int ipl;	/* of a handler: the spl that blocks it; else 0 */

	/* Where it last stopped. */
	enum stop stop;
	enum m9e_point point;
	bool overtaken;	      /* there, though it could have gone on */
	bool repeats;	      /* as in struct choice */
	uint64_t since;	      /* see STAMP_SHIFT */
	m9e_site last_access; /* if that was its previous step */

	/* A worker's next job. */
	struct work *work;
	struct offer *offer;

	struct spin spin;
};

/* What could run next: an actor, a handler that has not begun, or nobody. */
struct runnable {
	struct actor *actor;
	struct work *work;
	struct offer *offer;
	uint64_t due; /* of work */
	uint64_t rank;
};

struct runnables {
	size_t count;
	bool contested; /* another thread or handler exists, runnable or not */
	bool cut;	/* there were too many to list */
	bool others;	/* one but the caller must run sooner or later */
	struct candidate candidates[CANDIDATES_MAX];
	struct runnable at[CANDIDATES_MAX];
};

/*
 * List what the kernel would let run, now that this actor has stopped, with the
 * default choice first.  The list may be empty.
 */
void runnable_list(struct actor *, struct runnables *);

/* Would it be among them? */
bool runnable(const struct actor *);

/* Does it count as holding the kernel lock only because nobody has said? */
bool actor_lock_is_presumed(const struct actor *);

/* How many timers have been started before they were due. */
extern unsigned timers_hurried;

/* A timer that was chosen, while those ahead of it run; or 0. */
extern unsigned timer_awaited;

#endif
