/*
 * An order is known by its first finding that the baseline lacks.  A kernel
 * would have stopped there, and what follows is mostly its consequence.
 */
#ifndef HARNESS_SWEEP_DIGEST_H
#define HARNESS_SWEEP_DIGEST_H

#include "harness/sweep/board.h"

/* Take note of a record, and say whether to send it.  Safe in a signal handler.
 */
bool digest_lets_through(const struct record *);

#endif
