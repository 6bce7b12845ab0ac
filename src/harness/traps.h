/*
 * Kernel symbols that nobody supplies.  A build against a kernel tree gives
 * each a stretch of memory that may not be read, written or called.
 */
#ifndef HARNESS_TRAPS_H
#define HARNESS_TRAPS_H

#include <stdbool.h>

void traps_arm(bool);

#endif
