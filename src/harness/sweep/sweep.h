/* Starting a sweep, for the malloc9 command or for m9_sweep(). */
#ifndef HARNESS_SWEEP_SWEEP_H
#define HARNESS_SWEEP_SWEEP_H

#include "harness/sweep/run.h"

/* The options that the command passed, or NULL if it did not start us. */
const char *sweep_command_options(void);

/* If it did, this returns only in the runs.  It also starts a replay. */
void sweep_boot(void);

/* What tells the results: summary_print(), unless it is replaced. */
struct summary;
extern void (*sweep_reporter)(const struct summary *);

/* Stop the program if it ends before the m9_sweep() that it was to replay. */
void sweep_exiting(void);

/* What starts this program after env(1), wrapper and all, with a space first.
 */
const char *sweep_command_line(void);

/* Since this was last asked, has m9_sweep() left its scenario to children? */
bool sweep_ran_elsewhere(void);

/* What a fresh test's copy of the process must hand back. */
struct sweep_progress {
	uint64_t sweeps_begun;
	struct run_progress run;
};

void sweep_progress_save(struct sweep_progress *);
void sweep_progress_restore(const struct sweep_progress *);

#endif
