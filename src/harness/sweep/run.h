/*
 * A sweep as seen from inside one of its runs, or from a replay.  Outside of
 * those, the hooks here do nothing.
 */
#ifndef HARNESS_SWEEP_RUN_H
#define HARNESS_SWEEP_RUN_H

#include "harness/sweep/board.h"
#include "sched/sched.h"

/* Make this process, just forked, a run; or replay one in this process. */
void sweep_run_begin(struct run *);
void sweep_replay_begin(const struct replay *);

bool sweep_run_is_active(void);

/* The scenario of m9_sweep() is over.  Only a replay returns. */
void sweep_run_end(void);

/* The test that is starting, or NULL. */
void sweep_run_test(const char *name);

enum boundary {
	BOUNDARY_KEPT, /* a test begins, with no block to discard */
	BOUNDARY_RESET,
	BOUNDARY_COMPLETED, /* a test, which has been checked */
	BOUNDARY_CUT_SHORT
};

/* All is about to start afresh, so a run that has failed its point ends. */
void sweep_run_boundary(enum boundary);

/* Has a test of some framework failed an assertion since the point? */
bool sweep_run_cut_short(void);

/* One has just failed off the test's thread.  A run that expects that ends. */
void sweep_run_assertion_failed(void);

/* A sanitizer has found something outside the heap.  Call with giant held. */
void sweep_run_sanitizer(const struct m9e_report *, bool fatal);

/* A panic is about to excuse every block, even those of earlier tests. */
void sweep_run_excusing(void);

/* An order ends at its first panic, as the kernel would.  Others go on. */
void sweep_run_thread_panicked(const struct finding *);

/* A panic that nothing catches, or a sanitizer, is about to end the program. */
void sweep_run_dying(void);

/* The program is exiting, and has been checked.  True if a replay failed. */
bool sweep_run_exiting(void);

/* Is this a run, whose findings are the server's to judge? */
bool sweep_run_is_forked(void);
bool sweep_run_is_baseline(void);

/* Has it made its report?  Then exit has nothing more to check. */
bool sweep_run_is_over(void);

/* A run goes on in the copy that a fresh test is given, and then comes back. */
struct run_progress {
	uint64_t requests;
	size_t next_branch;
	uint64_t last_to_fail;
	bool replay_failed;
	struct sched_progress sched;
};

void sweep_run_pause(void);
void sweep_run_resume(bool in_copy);
void sweep_run_save(struct run_progress *);
void sweep_run_restore(const struct run_progress *);

/* The program is about to fork, and has: its child takes no part. */
void sweep_run_forking(void);
void sweep_run_leave(void);

#endif
