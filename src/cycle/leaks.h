/* Which of a driver's blocks are leaks, at each turn of its life. */
#ifndef CYCLE_LEAKS_H
#define CYCLE_LEAKS_H

#include "engine/autoconf.h"
#include "heap/leak.h"

/* Note what attach and its hooks have acquired. */
void leaks_note(struct live_blocks *);

/* A driver that stays keeps those, and whatever else it can still reach. */
void leaks_while_attached(struct live_blocks *);

/*
 * A module that has gone keeps nothing.  A device's driver keeps what its own
 * variables reach, since all its devices may share that.
 */
void leaks_after_detach(const struct m9e_driver *, const char *when);

#endif
