/* Passing the turn from one thread to the next.  Call these with giant held. */
#ifndef SCHED_TURN_H
#define SCHED_TURN_H

#include "sched/actor.h"

/* Whose turn it is; NULL while nobody can run. */
extern struct actor *turn_holder;

extern bool turn_is_hushed; /* see sched_hush() */

/* What is known of the place where an actor stops. */
struct place {
	m9e_site site;
	m9e_site last_access; /* as in struct choice */
	bool repeated;
};

/* The holder has stopped: choose who runs next, which may be the same again. */
void turn_pass(struct actor *, const struct place *);

/* Wait for the turn, or until a reset dooms this thread or sched_end(). */
void turn_await(struct m9_thread *);

/*
 * An actor is spinning.  See that somebody else can run, if need be by letting
 * time pass.  False if nothing could change.
 */
bool turn_spin_ends(struct actor *, bool time_passes);

/* A value for an actor's "since". */
uint64_t turn_stamp(void);

/* Were others about when the turn was last passed? */
bool turn_is_contested(void);

/* Make sure that some thread is parked, to notice if the holder stalls. */
void turn_keep_watch(void);

#endif
