/* Joining a test, the code under test, the dialect and the tree's files. */
#ifndef BUILD_LINK_H
#define BUILD_LINK_H

#include "build/store.h"

struct link {
	const char *folder;	 /* for its own files */
	const struct tree *tree; /* NULL unless files may be taken from it */
	const char *stripped;	 /* a folder for build/strip.h, or NULL */

	/* A name's definition is that of the first of these to have one. */
	const struct object *test;
	const struct object *kernel; /* may be NULL */
	const struct object *layer;
	struct table library; /* struct stored, by path in the tree */

	struct table refusals;	 /* why a name was not taken from the tree */
	struct words under_test; /* their full paths */
};

/* Merge and rename the compiled parts.  The layer has been, by layer_make(). */
void link_begin(struct link *, const struct words *test_objects,
    const struct words *kernel_objects, const char *layer);

/* The object whose definition a name gets, or NULL. */
const struct object *link_supplier(const struct link *, const char *name);

/* Does any part but the dialect refer to a name? */
bool link_is_wanted(const struct link *, const char *name);

/* Add the names that are used, and that not even libc supplies. */
void link_missing(const struct link *, struct words *);

/*
 * Write one object, or a program with the engine in it too.  Each missing name
 * gets a trap, which says which file of the tree defines it.
 */
void link_object(const struct link *, const char *to);
void link_program(
    const struct link *, const char *to, const struct words *flags);

/* Changes if the program would, through what has been taken or refused. */
uint64_t link_digest(const struct link *);

#endif
