/* Building one file's program, and running it for each of its drivers. */
#ifndef CHECK_JOB_H
#define CHECK_JOB_H

#include <signal.h>

#include "check/check.h"

/*
 * Write to a descriptor the entries that cycle/account.c lists, with those of
 * the file itself: companion, source and lines.  This may stop the command.
 */
void job_check(const struct check *, const char *file, int results);

/* A signal handler may set this, for a job to end with what it has. */
extern volatile sig_atomic_t job_interrupted;

/* Become the program, so that a debugger which started us follows. */
_Noreturn void job_replay(const struct check *, const char *file);

/* Bring the dialect up to date, which every job needs. */
void job_prepare(const struct check *);

#endif
