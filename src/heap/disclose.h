/* Uninitialised memory on its way to user space; engine/heap.h has the rest. */
#ifndef HEAP_DISCLOSE_H
#define HEAP_DISCLOSE_H

/* Call with giant held. */
void disclose_reset(void);

#endif
