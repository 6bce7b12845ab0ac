/* What "malloc9 check" has been asked to do. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include "build/program.h"

struct check {
	struct program program; /* its sources are files and folders */
	const char *options;	/* for MALLOC9_OPTIONS */
	const char *device;	/* a device file, or NULL */
	const char *driver;	/* the name of the only one wanted, or NULL */
	const char *replay;
	bool attach_only;
	bool every;
	bool afresh;
	unsigned jobs;
	struct words replay_command; /* what all replay lines begin with */

	/* From check_choose_files(). */
	struct words drivers;	 /* the files that seem to have one */
	struct words named;	 /* those of them that were not in a folder */
	struct words companions; /* linked with the one driver */
	struct index spare;	 /* linked with any that needs them */
};

void check_choose_files(struct check *);

/* A file's path in the tree, or from here, or else in full. */
const char *check_short_path(const struct check *, const char *path);

#endif
