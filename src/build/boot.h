/*
 * Initialising a tree's files as its kernel would.  FreeBSD's do it themselves,
 * with SYSINITs.  The others leave it to main(), whose calls are in the index.
 */
#ifndef BUILD_BOOT_H
#define BUILD_BOOT_H

#include "build/link.h"

/* Add "function constant" for each call to make, in order. */
void boot_plan(const struct link *, struct words *calls);

/* May start-up code call this missing function, and nothing happen? */
bool boot_may_skip(const struct link *, const char *name);

#endif
