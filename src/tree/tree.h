/* A user's kernel tree, and what it takes to compile against it. */
#ifndef TREE_TREE_H
#define TREE_TREE_H

#include "tool/table.h"
#include "tree/index.h"

struct tree {
	const struct kernel *kernel;
	const char *dialect;
	const char *root;
	unsigned long version;

	/* After tree_prepare(). */
	const char *cache;     /* this tree's own folder there */
	const char *generated; /* what the kernel's build would generate */
	struct index index;
	struct words config;	/* the lines of its "files" lists */
	struct words includes;	/* folders to search after the root */
	struct words generic;	/* GENERIC's options */
	struct table in_header; /* those that an opt_ header sets: its name */
	struct table headers;	/* the generated ones: struct m9e_text */
};

/* What is peculiar to one kernel. */
struct kernel {
	const char *name;
	const char *title;
	const char *version_macro;
	unsigned long oldest, newest; /* values of that */
	const char *releases;	      /* the same in words */
	const char *legacy;	      /* the dialect for older trees, or NULL */
	unsigned long first_modern;
	const char *machine; /* the folder of amd64's headers */

	/* Never taken: these folders, and files that define these names. */
	const char *const *simulated_folders;
	const char *const *simulated_names;

	/* Names that begin so work as traps, since only their addresses matter.
	 */
	const char *const *needless; /* may be NULL */

	/*
	 * Functions that begin so only tell a subsystem of an event.  If
	 * nothing else brings that in, it has nothing to do, and they return 0.
	 */
	const char *const *notices; /* may be NULL */

	/* Beneath these, the files of a folder initialise one another. */
	const char *const *subsystems; /* may be NULL */

	/* Stop the command if the tree lacks something.  May be NULL. */
	void (*check)(const struct tree *);

	/* Fill in the members from config on. */
	void (*prepare)(struct tree *);

	/* Add the options that go with those given, and the flags. */
	void (*flags)(const struct tree *, const struct words *given,
	    struct words *options, struct words *flags);

	/* Add the options that make config(8) select a file.  May be NULL. */
	void (*implied)(const struct tree *, const char *path, struct words *);
};

extern const struct kernel openbsd_kernel, netbsd_kernel, freebsd_kernel;

/* The dialect's name in its usual spelling; a bad one stops the command. */
const char *dialect_named(const char *);

/*
 * Stop the command unless this is a tree of the dialect, or with NULL of any,
 * and of a release that is supported.
 */
struct tree *tree_open(
    const char *root, const char *dialect, const struct words *options);

/* Bring the index and the generated headers up to date, for these files too. */
void tree_prepare(
    struct tree *, const char *cache, const struct words *sources);

/* A file's full path, from that or from its path in the tree. */
const char *tree_path(const struct tree *, const char *);

/* The compiler's flags for these options, with or without GENERIC's. */
void tree_flags(const struct tree *, const struct words *options, bool generic,
    struct words *);

/* Add to the options those that a file needs and that are not among them. */
void tree_imply(const struct tree *, const char *source, struct words *options);

/* For the kernels' own files: add to a generated header, or a default to it. */
struct m9e_text *tree_header(struct tree *, const char *name);
void tree_default(struct tree *, const char *header, const char *option);

/* The headers with no folder that files include, and that begin so. */
void tree_included(const struct tree *, const char *start, struct words *);

#endif
