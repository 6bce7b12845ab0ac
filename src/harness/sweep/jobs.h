/* Forking runs, a few at a time, and waiting for them. */
#ifndef HARNESS_SWEEP_JOBS_H
#define HARNESS_SWEEP_JOBS_H

#include "harness/sweep/board.h"

/* Get ready for this many at once.  Call tick, or NULL, while waiting. */
void jobs_open(size_t count, void (*tick)(void));

/* Wait for a free job and fork, unless interrupted.  True in the child. */
bool jobs_fork(struct run *);

/*
 * In the trunk, before its first branch: become one trunk for each job, each at
 * home on a processor.  They come to the same points, and share the runs out.
 */
void jobs_split(void);

/* As jobs_fork(), unless another trunk takes this run first. */
bool jobs_branch(struct run *);

/* Wait until the trunks that this one split off have ended. */
void jobs_join(void);

/* Wait until this one has ended. */
void jobs_await(const struct run *);

/* Wait until all have ended. */
void jobs_finish(void);

/* From a signal handler: kill the runs, and start no more. */
void jobs_interrupt(void);
bool jobs_interrupted(void);

/* What the baseline printed. */
int jobs_baseline_output(void);

/* fork(2), marked as the sweep's own. */
pid_t sweep_fork(void);
bool sweep_is_forking(void);

/* Do the kernel's daemons start again in each child, as in a fresh test? */
extern bool sweep_keeps_daemons;

#endif
