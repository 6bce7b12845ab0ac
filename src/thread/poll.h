/*
 * Loops that wait for something by polling, and would never end.  Call these
 * with giant held.
 */
#ifndef THREAD_POLL_H
#define THREAD_POLL_H

#include "thread/thread.h"

/* The calling thread has spun, or slept until its time ran out. */
void poll_spun(uint64_t nanoseconds, m9e_site);
void poll_slept(uint64_t nanoseconds, m9e_site);

/* It was woken, or the test moved the clock, so start counting afresh. */
void poll_forget(void);

#endif
