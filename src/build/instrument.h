/*
 * The flags that make code "watched": heap/watch.h checks each of its loads
 * and stores, and host/frame.h fills its stack frames with junk.
 *
 * cmake/malloc9-watch.cmake has the same flags, for CMake and pkg-config.
 */
#ifndef BUILD_INSTRUMENT_H
#define BUILD_INSTRUMENT_H

#include "report/words.h"

/*
 * Add the flags to compile with, and those to link with.  Nothing is added if
 * the user's flags ask for a sanitizer that cannot share a program with these,
 * or have -fno-sanitize=kernel-address.
 */
void instrument_flags(
    const struct words *user, struct words *compile, struct words *link);

/* Do these link flags come from the CMake target malloc9::watch? */
bool instrument_is_asked(const struct words *link);

#endif
