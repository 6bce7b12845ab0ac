/* Running other programs. */
#ifndef TOOL_RUN_H
#define TOOL_RUN_H

#include "tool/string.h"

/* Members left zero play no part. */
struct task {
	struct words argv;
	const char *folder;
	struct words environment; /* NAME=value to set, or NAME to unset */
	struct m9e_text *output;  /* gets all that it prints */
	uint64_t time_limit;	  /* in nanoseconds; then it is terminated */
};

/* The exit status, or 128 and a signal, as a shell gives it. */
int task_run(const struct task *);

/* Stop the command, with what the task printed, unless it succeeds. */
void task_must(struct task *);

/* Add arguments, up to a NULL. */
void task_add(struct task *, ...) __attribute__((sentinel));

/* The first of these programs that is on the PATH, or NULL. */
const char *program_among(const char *const *names);

/* Split as sh(1) would, quotes and all, but with nothing expanded. */
void words_parse(struct words *, const char *text);

#endif
