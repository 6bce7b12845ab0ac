/* The cached objects of one tree, for one compiler and one set of options. */
#ifndef BUILD_STORE_H
#define BUILD_STORE_H

#include "build/compile.h"
#include "build/object.h"
#include "tree/tree.h"

struct store {
	const struct tree *tree;
	const char *folder;
	struct words options;
	struct words extra_flags;
	struct table files; /* struct stored, by path in the tree */
};

/* A file of the tree.  It has an object unless its seal has an error. */
struct stored {
	const char *path;
	struct seal seal;
	const struct object *object;
};

/* It has GENERIC's options as well as these. */
struct store *store_open(const struct tree *, const struct words *options,
    const struct words *flags);

/* Compile those of these files that need it, side by side. */
void store_fetch(struct store *, const struct words *paths);
const struct stored *store_get(struct store *, const char *path);

/* Copy the dialect, compiled against the tree, to a folder; return its path. */
const char *store_layer(const struct store *, const char *folder);

#endif
