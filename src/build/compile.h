/* The steps that wrap one run of the compiler. */
#ifndef BUILD_COMPILE_H
#define BUILD_COMPILE_H

#include "tool/string.h"

/*
 * Code under test, whose warnings are off.  Still name the functions that it
 * calls undeclared; or, if it fails, those of these options that would mend it.
 */
int compile_under_test(
    const struct words *command, const struct words *options);

/* A file for the cache: rename its names, and write its seal. */
int compile_for_cache(const struct words *command);

/* Compile one of our own files into a folder, unless it is there and current.
 */
const char *compile_once(
    const char *folder, const char *source, const struct words *flags);

/* What a cached object's seal says. */
struct seal {
	bool intact;
	bool current;		/* intact, and its sources are as they were */
	const char *error;	/* why it did not compile, or NULL */
	const char *privileged; /* an instruction, or NULL */
};

struct seal seal_read(const char *object);

#endif
