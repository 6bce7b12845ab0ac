/* Checking files side by side, each in a process that may fail by itself. */
#ifndef CHECK_CREW_H
#define CHECK_CREW_H

#include "check/result.h"

/* Return the signal that interrupted it, or 0. */
int crew_run(const struct check *, struct results *);

#endif
