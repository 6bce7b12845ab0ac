/*
 * The files that an object was compiled from.  Ninja goes by their times of
 * modification, which tar(1), cp -p and package managers set into the past.
 */
#ifndef BUILD_DEPENDS_H
#define BUILD_DEPENDS_H

#include <stdint.h>

/* Changes when any of them does, or the list of them in OBJECT.d. */
uint64_t dependencies_stamp(const char *object);

#endif
