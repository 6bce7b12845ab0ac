/*
 * Telling that a thread is waiting for another without having said so.  With
 * one thread at a time, it would wait for ever.
 */
#ifndef SCHED_SPIN_H
#define SCHED_SPIN_H

#include "sched/strategy.h"
#include "thread/thread.h"

#define SPIN_SLOTS 32

/* Starts as zeroes. */
struct spin {
	/* How often it has passed a point since it last slept. */
	struct {
		uintptr_t key;
		unsigned count;
	} passes[SPIN_SLOTS];
	unsigned used;	  /* slots */
	unsigned refills; /* times that they ran out */

	/* What was seen of it since its last point. */
	int tid;
	unsigned steps;
	unsigned looks;	 /* at which it had used more processor time */
	uint64_t first;	 /* its processor time at the first look */
	uint64_t latest; /* ...and at the last; 0 before the first */
};

/* Count a pass through a switch point, and say what sort of stop that is. */
enum stop spin_pass(
    struct spin *, const volatile void *object, m9e_site, bool *repeated);
void spin_forget(struct spin *);

/* How often another thread should look at the one whose turn it is. */
#define SPIN_LOOK_INTERVAL (2 * M9_MSEC)

enum stall {
	STALL_NONE,
	STALL_SPINNING, /* in a loop with no switch point */
	STALL_BLOCKED	/* in a system call, such as pthread_join(3)'s */
};

enum stall spin_look(struct spin *, const struct m9_thread *, unsigned steps);

#endif
