/* Building a whole program, as "malloc9 build" is asked to. */
#ifndef BUILD_PROGRAM_H
#define BUILD_PROGRAM_H

#include "build/ninja.h"
#include "build/trial.h"

struct program {
	/* What the user asked for. */
	const char *tree_root; /* NULL: the bundled headers */
	const char *dialect;
	const char *cache;
	struct words options;  /* -D */
	struct words includes; /* -I, and -include */
	struct words tests;
	struct words sources; /* the code under test */
	struct words arguments;
	bool alone;	/* take no files from the tree */
	bool unwatched; /* leave out the flags of build/instrument.h */

	/* From program_open(). */
	struct tree *tree;
	struct words compile_flags; /* CFLAGS */
	struct words watch_flags;
	struct words link_flags;
};

/* Stop the command if anything named is wrong, and make the paths full ones. */
void program_open(struct program *);

/* A file that the user names by its own path or its path in the tree. */
const char *program_find(const struct program *, const char *path);

/* The flags for code that is compiled with these options. */
void program_flags(
    const struct program *, const struct words *options, struct words *);

/* The cache for the tree's files, as these options and the flags have them. */
struct store *program_store(
    const struct program *, const struct words *options);

/* Link objects that were compiled with the bundled headers.  Stripped is a
 * folder for build/strip.h, or NULL. */
void program_link_bundled(const struct program *, const char *path,
    const struct words *objects, const char *stripped);

void program_build(struct program *, const char *path);

/* Write the list of a program's traps beside it. */
void traps_list(const struct link *, const char *program);

#endif
