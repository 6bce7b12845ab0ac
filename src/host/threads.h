/* Starting pthreads, cheaply in the short runs of a sweep of races. */
#ifndef HOST_THREADS_H
#define HOST_THREADS_H

#include <pthread.h>

/* pthread_create(3).  The thread calls host_adopt_thread() itself. */
int host_thread_create(pthread_t *, void *(*)(void *), void *);

/* In a process that will fork many runs: do once what each would have to. */
void host_threads_prepare(void);

/* The processor that lies this many after the caller's own; -1 if unknown. */
int host_processor(size_t steps);

/* Keep the caller, and whatever it starts, on one processor; and undo that. */
void host_threads_pin(int);
void host_threads_unpin(void);

/* Room for the calling thread's signal stack, if it came with some; or NULL. */
void *host_thread_signal_stack(void);

#define HOST_SIGNAL_STACK ((size_t)1 << 20) /* libdw is hungry */

#endif
