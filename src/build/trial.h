/* Learning which of the tree's files a program needs, by running it. */
#ifndef BUILD_TRIAL_H
#define BUILD_TRIAL_H

#include "build/link.h"
#include "tool/run.h"

struct trial {
	struct link *link;
	struct store *store;
	struct words link_flags;
	struct words arguments; /* for the program */
};

/*
 * Take files until neither the program nor its sweep reaches a name that they
 * have.  Then leave the program at a path, unless that is NULL.
 */
void trial_run(const struct trial *, const char *to);

/* Have a task note the traps that it reaches, and then take what they need. */
void trial_listen(const struct link *, struct task *);
bool trial_supply(struct link *, struct store *);

/* Say which files were taken, in a form for KERNEL_SOURCES. */
void trial_print(const struct link *, const char *program);

#endif
