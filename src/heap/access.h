/* Checking memory that the simulator is about to touch on a driver's behalf. */
#ifndef HEAP_ACCESS_H
#define HEAP_ACCESS_H

#include "engine/heap.h"

/* Report a lock, timer or task that lies in a freed block.  Hold giant. */
bool access_in_freed_block(const void *object, const char *sort, m9e_site);

#endif
