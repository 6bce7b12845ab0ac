/*
 * The search for every order with up to PREEMPTIONS_MAX preemptions, after
 * Musuvathi and Qadeer's CHESS.  Each run follows an order and then the
 * default, and every choice that it passes over on the way is a longer order to
 * try.
 */
#ifndef SCHED_EXHAUSTIVE_H
#define SCHED_EXHAUSTIVE_H

#include "sched/journal.h"

/* Start afresh, with the default order of each of so many roots. */
void exhaustive_begin(unsigned roots, size_t budget);

/* Plan the simplest order that is left.  False if none is known yet. */
bool exhaustive_next(struct plan *);

/* Take in a run.  Orders that extend it are tried only if it went well. */
void exhaustive_learn(const struct plan *, const struct journal *, bool well);

struct exhaustive_state {
	size_t left;	 /* orders that are known and untried */
	size_t beyond;	 /* at least so many have more preemptions */
	int complete;	 /* none with so many preemptions is left; or -1 */
	unsigned length; /* the most choices in a run */
};

struct exhaustive_state exhaustive_state(void);

#endif
