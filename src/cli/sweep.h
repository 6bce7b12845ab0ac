/* The flags of a sweep, which other commands have too. */
#ifndef CLI_SWEEP_H
#define CLI_SWEEP_H

#include "cli/flags.h"
#include "harness/options.h"

struct sweep_flags {
	struct options parsed; /* MALLOC9_OPTIONS, and then the flags */
	struct m9e_text text;  /* the flags as options, a comma before each */
};

/* The flag of this name, or NULL. */
const struct flag *sweep_flag(const char *name);

/* Start from the environment, which must be valid. */
void sweep_flags_begin(struct sweep_flags *);

/* For a struct flag_table, whose arg is a struct sweep_flags. */
void sweep_flags_take(const struct flag *, const char *argument, void *);

#endif
