/*
 * Every way of waiting goes through here, so that the simulator knows when
 * nobody can go on.  Call these with giant held.
 */
#ifndef THREAD_WAIT_H
#define THREAD_WAIT_H

#include "thread/thread.h"

/* Join the queue of a channel; giant may be dropped before blocking. */
struct wait *wait_prepare(enum wait_kind, const volatile void *channel);

/* Block for at most this long on the virtual clock. */
enum wait_outcome wait_block(uint64_t nanoseconds);

/* Leave by a panic or end the thread, if that is the outcome; else return. */
void wait_escape(enum wait_outcome);

/* The same, and a wait for "what" that cannot end is a deadlock. */
void wait_conclude(enum wait_outcome, const char *what, struct m9e_report *);

/* Block and conclude.  False if the time ran out. */
bool wait_or_report(uint64_t nanoseconds, const char *what, m9e_site);

/* Why a wait that is stuck or overdue did not end, as part of a sentence. */
const char *wait_outcome_text(enum wait_outcome);

unsigned wait_wake(
    enum wait_kind, const volatile void *channel, unsigned count);

/* Count the real time that a nap of this length took towards wait_timeout. */
void wait_count(struct wait *, uint64_t spent, uint64_t nap);

/* Give a wait its outcome. */
void wait_end(struct m9_thread *, enum wait_outcome);

static inline bool
wait_is_blocked(const struct m9_thread *t)
{
	return t->wait.blocked && t->wait.outcome == WAIT_PENDING;
}

#endif
