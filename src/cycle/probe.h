/* Trying a device: one life, in a child process, with nothing injected. */
#ifndef CYCLE_PROBE_H
#define CYCLE_PROBE_H

#include "cycle/course.h"
#include "cycle/life.h"
#include "report/words.h"

/* The missing names that the tree cannot supply. */
extern struct words probe_refused;

extern uint64_t probes_made;

/*
 * What they have cost, in about the time of one basic block.  It is counted and
 * not timed, so that a search ends at the same place on every machine.
 */
extern uint64_t probes_cost;

/*
 * The rest of the result is in course.  Events are recorded in the phases of
 * focus, which is a set of 1 << enum phase.
 */
struct outcome probe(const struct m9e_driver *, const struct description *,
    enum goal, unsigned focus);

#define EVERY_PHASE (~0U)

/* If the last probe died for want of a name, end the program to get it. */
void probe_demand_supply(void);

#endif
