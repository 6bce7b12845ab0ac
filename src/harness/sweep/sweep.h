/* Starting a sweep, for the malloc9 command or for m9_sweep(). */
#ifndef HARNESS_SWEEP_SWEEP_H
#define HARNESS_SWEEP_SWEEP_H

/* The options that the command passed, or NULL if it did not start us. */
const char *sweep_command_options(void);

/* If it did, this returns only in the runs.  It also starts a replay. */
void sweep_boot(void);

/* Stop the program if it ends before the m9_sweep() that it was to replay. */
void sweep_exiting(void);

#endif
