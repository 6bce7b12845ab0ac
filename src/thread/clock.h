/* The virtual clock.  Call these with giant held. */
#ifndef THREAD_CLOCK_H
#define THREAD_CLOCK_H

#include "engine/thread.h"

/* The time this far from now; M9E_FOREVER if that is never. */
uint64_t clock_after(uint64_t nanoseconds);

/* When the next timer or sleeper falls due, after now; or M9E_FOREVER. */
uint64_t clock_next_event(void);

/* Move forward and end the sleeps that run out. */
void clock_set(uint64_t);

/* m9_settle(), on behalf of a site. */
void clock_settle(m9e_site);

/* Would that have nothing to do?  This one takes giant itself. */
bool clock_is_settled(void);

void clock_reset(void);

#endif
