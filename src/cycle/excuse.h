/* Telling the kernel's own error paths from the driver's. */
#ifndef CYCLE_EXCUSE_H
#define CYCLE_EXCUSE_H

#include "harness/sweep/summary.h"

/* If this cause is no fault of the driver's, add a sentence that says so. */
bool cause_is_excused(const struct cause *, struct m9e_text *);

/* Is it one more part of what an earlier leak's call of the kernel made? */
bool cause_repeats(const struct summary *, size_t index);

#endif
