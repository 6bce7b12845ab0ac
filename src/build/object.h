/*
 * Object files.  Every kernel name is given a prefix, so that none can bind to
 * libc, or libc to it.  The names here are without it.
 */
#ifndef BUILD_OBJECT_H
#define BUILD_OBJECT_H

#include "tool/table.h"

#define KERNEL_PREFIX "m9k_"

enum object_role {
	OBJECT_TEST,   /* its main() is the program's */
	OBJECT_KERNEL, /* under test, or from the tree */
	OBJECT_LAYER   /* the dialect, whose other names are its own */
};

struct object {
	const char *path;
	struct table defines;
	struct table functions; /* of those */
	struct table weak;	/* of those */
	struct words needs;
	struct words linker_sets; /* whose ends it refers to */
};

struct symbol {
	const char *name; /* as it is, with any prefix */
	bool defined, weak, is_function;
};

/* False if it is no object. */
bool object_each_global(
    const char *path, void (*visit)(const struct symbol *, void *), void *);

/* Join objects into one.  Script may be NULL.  With first_wins none clash. */
void objects_merge(const char *to, const struct words *objects,
    const char *script, bool first_wins);

/* Copy an object, with the prefix given to its names. */
void object_rename(const char *from, const char *to, enum object_role);

/* Of a renamed object.  NULL if it is missing or damaged. */
struct object *object_read(const char *path);

/* The first instruction in it that only a kernel may run, or NULL. */
const char *object_privileged_instruction(const char *path);

#endif
