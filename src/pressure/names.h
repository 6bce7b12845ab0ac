/*
 * The names that tests give for types.  A pool may not exist yet when it is
 * named, so a misspelling can be told only at exit.  Call with giant held.
 */
#ifndef PRESSURE_NAMES_H
#define PRESSURE_NAMES_H

#include "engine/heap.h"
#include "settings/settings.h"

bool name_matches(const char *name, const struct m9e_type_spec *);

/* Remember a name, unless it is "". */
void name_mention(const char *name);

struct mention {
	char name[NAME_MAX_LENGTH + 1];
	int owner; /* the process that made it */
	bool met;  /* a type had this name, perhaps in a forked test */
};

/* The names mentioned so far; NULL past the last. */
struct mention *name_mentioned(size_t index);

#endif
