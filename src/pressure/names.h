/*
 * The names that tests give for types.  A pool may not exist yet when it is
 * named, so a misspelling can be told only at exit.  Call with giant held.
 */
#ifndef PRESSURE_NAMES_H
#define PRESSURE_NAMES_H

#include "engine/heap.h"

bool name_matches(const char *name, const struct m9e_type_spec *);

/* Remember a name, unless it is "". */
void name_mention(const char *name);

/* The names mentioned so far in this process; NULL past the last. */
const char *name_mentioned(size_t index);

#endif
