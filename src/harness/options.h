/* Parsing options.  This changes nothing: configure.c applies the result. */
#ifndef HARNESS_OPTIONS_H
#define HARNESS_OPTIONS_H

#include "report/text.h"
#include "settings/settings.h"

#define NAMED_MAX 16 /* limit= and keep= options in one string */

/* The fail_* options, which together make one rule. */
struct fail_options {
	uint64_t nth;
	uint64_t from;
	uint64_t every;
	uint64_t times;
	double probability;
	struct size_range size;
	unsigned flags;
	char type[NAME_MAX_LENGTH + 1];
	char function[NAME_MAX_LENGTH + 1];
	char file[256];
};

/* Which keys were given. */
enum option_group {
	GROUP_NONE = 0,
	GROUP_FAIL_WHEN = 0x1,
	GROUP_FAIL_WHICH = 0x2,
	GROUP_EFAULT = 0x4
};

struct named_option {
	char type[NAME_MAX_LENGTH + 1];
	bool keep; /* or else a limit */
	size_t limit;
};

struct options {
	struct settings settings;
	struct fail_options fail;
	uint64_t efault_nth;
	bool help;
	unsigned given; /* enum option_group */
	size_t named_count;
	struct named_option named[NAMED_MAX];
};

/* Parse text on top of what is there.  On failure, say why in error. */
bool options_parse(struct options *, const char *text, struct m9e_text *error);

/* Would one file that the options name be written over another, or this one? */
bool options_files_clash(
    const struct settings *, const char *program, struct m9e_text *error);

void options_help(struct m9e_text *);

#endif
