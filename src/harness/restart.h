/*
 * Fresh tests under a debugger, which would not follow a fork.  The test runs
 * in the process itself, and the program is then executed again.  The new one
 * says nothing, and takes its results from the old, until it has caught up.
 */
#ifndef HARNESS_RESTART_H
#define HARNESS_RESTART_H

#include "harness/fresh.h"

/* At boot: keep quiet, if this is such a new program. */
void restart_boot(void);

/* If this test has run already, fetch its outcome. */
bool restart_recall(struct fresh_outcome *);

/* Before a test, and after it. */
void restart_prepare(void);
_Noreturn void restart(const struct fresh_outcome *);

#endif
