/* Walking the calling thread's stack. */
#ifndef HOST_STACK_H
#define HOST_STACK_H

#include <stdbool.h>
#include <stddef.h>

#define HOST_STACK_MAX 64

/*
 * Store the return addresses from first outwards, and return how many.  Frames
 * of the simulator, libc, cmocka and the sanitizers are left out, unless that
 * would leave none.
 */
size_t host_stack(const void *first, const void **frames, size_t max);

/* Is this a return address in the simulator's own code? */
bool host_in_simulator(const void *);

/* Is a call that returns to this address still in progress? */
bool host_stack_has(const void *return_address);

/* Is a call in progress in a shared library whose name begins so? */
bool host_stack_has_library(const char *name);

#endif
