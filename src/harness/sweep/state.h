/* What the parts of a run share: run.c, failure.c and ordered.c.  All [G]. */
#ifndef HARNESS_SWEEP_STATE_H
#define HARNESS_SWEEP_STATE_H

#include "harness/sweep/run.h"

enum run_role {
	ROLE_NONE,
	ROLE_BASELINE,
	ROLE_TRUNK,
	ROLE_VARIANT, /* it fails a request, or has an order of its own */
	ROLE_REPLAY,
	ROLE_OVER
};

struct run_state {
	enum run_role role;
	struct run *run;
	char test[TEST_LENGTH + 1];
	bool departed;	/* from the baseline, by a failure or a switch */
	bool inherited; /* that, by a fresh test from its group's setup */
	bool replay_failed;
	off_t output; /* how much has been searched for the next test */
};

extern struct run_state this_run;

/* This process, just forked, is that run from now on. */
void run_become(struct run *);

/* It is about to differ from the baseline. */
void run_depart(void);

bool signal_has_default_action(int signo);

/* Which requests fail, numbered from 1. */
struct failures {
	uint64_t requests; /* so far */
	uint64_t first, last;
	size_t next_branch;   /* the trunk's next run */
	uint64_t descriptors; /* that the trunk began with */
};

extern struct failures failures;

/* For inject_sweep. */
bool failure_decide(const struct m9_request *, bool spared);

_Noreturn void trunk_end(void);

/* Put the run, or a replay of this order, under the scheduler; and end that. */
void ordered_begin(void);
void ordered_replay(const struct order *);
void ordered_end(void);

/* Stop the program if a replay has not made every switch of its order. */
void ordered_check_replay(void);

#endif
