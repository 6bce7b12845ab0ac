/*
 * A strategy answers "who runs next?" in one run.  The threads' mechanics know
 * none of them, and none of them knows what a thread is.
 */
#ifndef SCHED_STRATEGY_H
#define SCHED_STRATEGY_H

#include "engine/race.h"
#include "settings/settings.h"

#define CANDIDATES_MAX	16
#define PREEMPTIONS_MAX 2 /* of the exhaustive search */

/* Why a thread or a handler has stopped. */
enum stop {
	STOP_POINT, /* at a switch point */
	STOP_LOOP,  /* at one that it keeps coming back to */
	STOP_YIELD, /* it has asked to let others go first */
	STOP_SPIN,  /* in a loop that only somebody else can end */
	STOP_WAIT,
	STOP_END,
	STOP_NEW /* it has yet to begin */
};

struct candidate {
	unsigned number; /* 0: nobody, so that time passes */
	bool preempts;
};

struct choice {
	unsigned from; /* who has stopped, */
	unsigned step; /* ...and for which time */
	enum stop stop;
	bool repeated;	      /* it has often been just here, with no switch */
	m9e_site site;	      /* may be NULL */
	m9e_site last_access; /* if both this step and its last are accesses */
	size_t count;
	const struct candidate *candidates; /* the default is the first */
};

/* What one run is to do. */
struct plan {
	const struct strategy *strategy;
	unsigned root;	 /* which of the sweep's failures it has */
	bool survey;	 /* list the choices that were passed over */
	bool tell;	 /* record whole stacks, for a report */
	unsigned node;	 /* exhaustive: where it is in the search */
	uint64_t seed;	 /* PCT */
	unsigned length; /* PCT: how many choices to expect */
	struct order order;
};

struct strategy {
	/* Return an index among two or more candidates. */
	size_t (*choose)(const struct plan *, const struct choice *);
};

/* Follow plan->order, and otherwise take the default. */
extern const struct strategy replay_strategy;

/* Plan the nth order of PCT, for runs with about this many choices. */
void pct_plan(struct plan *, uint64_t n, unsigned length);

/* splitmix64's finaliser. */
static inline uint64_t
scramble(uint64_t z)
{
	z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
	z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
	return z ^ (z >> 31);
}

#endif
