/* Compiling, which is left to Ninja. */
#ifndef BUILD_NINJA_H
#define BUILD_NINJA_H

#include "tool/string.h"

/* One source file.  Its object's path is in the folder that Ninja is run in. */
struct unit {
	const char *source;
	const char *object;
	struct words flags;
	const char *wrapper; /* the "malloc9 step" that runs cc, or NULL */
};

struct units {
	struct unit *at;
	size_t count;
};

struct unit *units_add(struct units *, const char *source, const char *object,
    const struct words *flags);

/*
 * Bring objects up to date, as many as can be.  The caller has the folder to
 * itself.  What the compiler said is added to output.
 */
bool ninja_build(
    const char *folder, const struct units *, struct m9e_text *output);

/* Write compile_commands.json beside a program, or else in its own folder. */
void database_write(
    const char *program, const char *folder, const struct units *);

#endif
