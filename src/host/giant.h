/*
 * Giant, the one lock over all of the simulator's shared state; fields that it
 * guards are tagged [G].  It nests, and it is never held while code under test
 * runs.  Being a pthread mutex, it shows TSan the order that it imposes.
 */
#ifndef HOST_GIANT_H
#define HOST_GIANT_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#define HOST_ALONE __libc_single_threaded
#else
#define HOST_ALONE false
#endif

void giant_enter(void);
void giant_leave(void);
bool giant_is_held(void);   /* by the caller */
bool giant_is_wanted(void); /* by another thread, which waits for it */

/* Let go however deeply it is held, and take it back to that depth. */
unsigned giant_drop(void);
void giant_retake(unsigned depth);

/* Sleep on the condvar until a broadcast, or for this long. */
void giant_wait(uint64_t nanoseconds);
void giant_broadcast(void);

/* The same on a thread's own condvar, which no broadcast reaches. */
void giant_wait_on(pthread_cond_t *, uint64_t nanoseconds);

/* In the child of a fork that was made with giant held. */
void giant_forked(void);

#endif
