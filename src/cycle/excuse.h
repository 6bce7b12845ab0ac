/* Telling the kernel's own error paths from the driver's. */
#ifndef CYCLE_EXCUSE_H
#define CYCLE_EXCUSE_H

#include "harness/sweep/summary.h"

/* If this cause is no fault of the driver's, add a sentence that says so. */
bool cause_is_excused(
    const struct summary *, const struct cause *, struct m9e_text *);

#endif
