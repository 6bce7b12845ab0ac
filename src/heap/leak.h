/* Blocks that outlive their test or their type.  Call with giant held. */
#ifndef HEAP_LEAK_H
#define HEAP_LEAK_H

#include "heap/span.h"

bool leak_is_excused(const struct ref *);

/* One finding for each site and type.  A block is reported only once. */
void leaks_report(const char *when);

#endif
