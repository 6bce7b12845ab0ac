/* The generated file that tells the engine what the code under test holds. */
#ifndef CHECK_ROSTER_H
#define CHECK_ROSTER_H

#include "check/parts.h"

/* Write and compile it, and return the path of its object. */
const char *roster_build(const struct parts *);

#endif
