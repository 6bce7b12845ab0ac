/* Tests that each run in a copy of the process. */
#ifndef HARNESS_FRESH_H
#define HARNESS_FRESH_H

#include <malloc9/hooks.h>

#include "harness/sweep/sweep.h"

/* What a copy hands back. */
struct fresh_outcome {
	bool returned;
	int result;
	struct sweep_progress progress;
	char note[M9_NOTE_SIZE_];
};

/* Is this such a copy, or is one being forked?  Has its test returned? */
bool fresh_is_inside(void);
bool fresh_is_forking(void);
bool fresh_is_over(void);

/* In a copy, after a fork: start the kernel's daemons again. */
void fresh_restart_daemons(void);

/* A test has run in this process itself, and may have changed variables. */
void fresh_spoil(void);

/* At exit: say if the fresh option was given and nothing obeyed it. */
void fresh_exiting(void);

#endif
