/* Taking the files that define missing names from the user's tree. */
#ifndef BUILD_SUPPLY_H
#define BUILD_SUPPLY_H

#include "build/link.h"

/* Take what can be had of those of these names that are missing.  False if
 * none. */
bool supply(struct link *, struct store *, const struct words *names);

/* Which file defines a missing name, and why it was not taken. */
const char *supply_explain(const struct link *, const char *name);

/* The same for names that have not been reached yet, and may never be. */
void supply_foreseen(struct link *, struct store *, const struct words *names);

/* See notices in struct kernel. */
bool is_notice(const struct link *, const char *name);

#endif
