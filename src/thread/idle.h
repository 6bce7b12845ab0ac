#ifndef THREAD_IDLE_H
#define THREAD_IDLE_H

#include "thread/thread.h"

/*
 * Do the one thing that a blocked thread should do next, which may be to end
 * its own wait.  False if there is nothing.  Call with giant held.
 */
bool idle_step(struct m9_thread *);

/* Is a thread waiting for the others to sleep? */
bool idle_is_settling(void);

/* Would due work be started now, if the calling worker ended? */
bool idle_wants_work(void);

#endif
