/*
 * The code under test: a file that has a driver, and that driver's other
 * halves, such as its part in dev/ic.  All of it tells the engine what it runs
 * and compares.
 */
#ifndef CHECK_PARTS_H
#define CHECK_PARTS_H

#include "check/check.h"

struct parts {
	const struct check *check;
	const char *folder;
	const char *file;
	const struct object *layer; /* NULL with the bundled headers */

	/* From parts_build().  The file comes first, and names have no prefix.
	 */
	struct words sources;
	struct words objects;
	struct words companions; /* the sources that a replay must name */
	struct table main_defines;
	struct table defines;
	struct table functions; /* of those */
	struct table uses;
	const char *endings;
	const char
	    *merged; /* one object, with the symbols of engine/subject.h */
};

/* Stop the command if one of the user's files does not compile. */
void parts_build(struct parts *);

#endif
