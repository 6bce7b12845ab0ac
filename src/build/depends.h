/*
 * The files that an object was compiled from.  Ninja goes by their times of
 * modification, which tar(1), cp -p and package managers set into the past.
 */
#ifndef BUILD_DEPENDS_H
#define BUILD_DEPENDS_H

#include <stdbool.h>
#include <stdint.h>

/* Changes when any of them does, or the list of them in OBJECT.d; 0 without it.
 */
uint64_t dependencies_stamp(const char *object);

/*
 * Had any file in the stamps taken so far changed since a time?  Then an object
 * whose compiler began at that time may be older than its stamp says.
 */
uint64_t dependencies_now(void);
bool dependencies_changed_since(uint64_t);

#endif
