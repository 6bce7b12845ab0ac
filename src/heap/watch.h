/*
 * Watched code calls a hook before each load and store, as a kernel does under
 * KASAN.  build/instrument.h has the compiler's flags.
 */
#ifndef HEAP_WATCH_H
#define HEAP_WATCH_H

#include "engine/base.h"

/*
 * If set, each hook calls this first, without giant.  It sees every address,
 * in the heap or not.
 */
extern M9E_HOT void (*watch_listener)(
    const void *address, size_t, bool write, m9e_site);

/* Call the listener, and panic if the access is a bad one.  Without giant. */
void watch_access(const void *, size_t, bool write, m9e_site);

/* How many bytes from here on may be touched; SIZE_MAX outside the heap. */
size_t watch_room(const void *);

/* A user's own definition, or a sanitizer's, takes the place of a hook. */
#define WATCH_HOOK __attribute__((weak, visibility("default")))

#endif
