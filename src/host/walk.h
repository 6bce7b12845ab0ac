/* The return addresses on the calling thread's stack. */
#ifndef HOST_WALK_H
#define HOST_WALK_H

#include <stdbool.h>
#include <stddef.h>

/* False in a static program's first constructors and last destructors. */
bool host_can_unwind(void);

/*
 * As backtrace(3), but quick for a stack that it has seen before.  The hint is
 * any address that tends to differ between stacks.  A signal handler may call
 * it.
 */
size_t host_walk(void **walk, size_t max, const void *hint);

#endif
