/* The generated file that tells the engine what the code under test holds. */
#ifndef CHECK_ROSTER_H
#define CHECK_ROSTER_H

#include "check/parts.h"

/*
 * Write and compile it, unless the driver's folder has it from the last check.
 * Add its object, and the cache's one with main().
 */
void roster_build(const struct parts *, const char *folder, const char *cache,
    struct words *objects);

#endif
