/* The files that a sweep's results go to. */
#ifndef HARNESS_SWEEP_RESULTS_H
#define HARNESS_SWEEP_RESULTS_H

#include "harness/sweep/summary.h"

/* Stop if they cannot be written, so that a bad path wastes no sweep. */
void results_check(uint64_t number);

void results_write(const struct summary *);

#endif
