/* The facts that scan.h gives, for every file of a tree. */
#ifndef TREE_INDEX_H
#define TREE_INDEX_H

#include "tree/scan.h"

struct index {
	struct m9e_text text;
	struct index_line *lines;
	const struct index_line **chains; /* as many, by their hash */
	size_t line_count;
	struct words others; /* the paths of files that are not C */
	bool has_new_header; /* which may hide one that objects were built with
			      */
};

/* Read only the files that have changed since the index was stored. */
void index_update(struct index *, const char *root, const char *stored_at);

/* Add a file that is not in the tree, by its full path. */
void index_add(struct index *, const char *path);

/* The words of every fact of a sort, each once. */
void index_list(const struct index *, enum fact, struct words *);

/* The files that have this fact, by their paths in the tree. */
void index_files(const struct index *, enum fact, const char *, struct words *);

/* The same for a name that a macro may have pasted together, likeliest first.
 */
void index_guess(const struct index *, const char *name, struct words *);

/* "callee constant" for each call that a function of a file makes. */
void index_calls(
    const struct index *, const char *file, const char *caller, struct words *);

#endif
