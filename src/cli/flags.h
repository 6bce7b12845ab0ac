/* Reading a command's flags from a table. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include <stdio.h>

#include "tool/string.h"

struct flag {
	const char *name;
	char letter;	      /* or 0 */
	const char *argument; /* NULL: it takes none */
	const char *help;

	/* A flag of a sweep stands for an option, with this value or its own.
	 */
	const char *option;
	const char *value;
};

/* A table ends with a flag that has no name. */
struct flag_table {
	const struct flag *flags;
	void (*take)(const struct flag *, const char *argument, void *);
	void *arg;
};

/*
 * Read flags, and return the index of the first word after them.  With operands
 * given, those may come among the flags, and only "--" ends them.
 */
int flags_read(int argc, char **argv, const struct flag_table *, size_t count,
    struct words *operands);

void flags_print(FILE *, const struct flag *);

#endif
