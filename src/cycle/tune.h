/* Fitting a device to the rest of a driver's life, once it attaches. */
#ifndef CYCLE_TUNE_H
#define CYCLE_TUNE_H

#include "cycle/course.h"

/*
 * Make the life run to its end.  A phase that dies is skipped, and its crash is
 * confirmed, unless a search is allowed and finds a way round.  The result has
 * died only if attach itself does.
 */
struct outcome tune_to_survive(
    const struct m9e_driver *, struct description *, bool may_search);

/* Make it run more of the hooks, open, the interrupt handlers and the timers.
 */
void tune_for_coverage(const struct m9e_driver *, struct description *);

/*
 * Add each command that the last probe's unknown one was compared with, unless
 * it goes wrong.  False if there were too many to try.
 */
bool tune_ioctls(const struct m9e_driver *, struct description *);

#endif
