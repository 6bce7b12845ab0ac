/*
 * Which loads and stores are worth a switch.  Most touch memory that only one
 * thread uses, or that one lock guards, and a switch after them changes
 * nothing.
 */
#ifndef SCHED_SHARING_H
#define SCHED_SHARING_H

#include "sched/journal.h"

/* Look for shared memory in a run's accesses.  True if any site is new. */
bool sharing_learn(const struct journal *);

/* Has the access at this site been seen to touch such memory? */
bool sharing_has(m9e_site);

#endif
