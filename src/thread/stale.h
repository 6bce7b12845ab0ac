/*
 * Timers, tasks and condition variables whose memory goes while the kernel
 * still has a use for them.  Call these with giant held.
 */
#ifndef THREAD_STALE_H
#define THREAD_STALE_H

#include "thread/thread.h"

/* Work has been scheduled.  If it lies on this thread's stack, note where. */
void stale_note_frame(const void *subject);

/* Report and cancel the work that lies in frames which have since returned. */
void stale_check_frames(void);

/*
 * A handler that has told the freeing thread that it is done may not have
 * returned yet.  So before a range is freed, give each handler of work in it a
 * moment.  True if giant was dropped meanwhile.
 */
bool stale_await_handlers(const void *, size_t);

/* After that: is this another thread, whose handler has more to do? */
bool stale_handler_goes_on(const struct m9_thread *runner);

void stale_reset(void);

#endif
