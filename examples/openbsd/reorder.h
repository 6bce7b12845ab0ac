/*
 * The receive side of a link that may deliver frames out of order.  A frame
 * that comes early is held until those before it arrive, or are given up on.
 */
#ifndef REORDER_H
#define REORDER_H

#include <sys/types.h>

#define REORDER_MTU	    128
#define REORDER_PATIENCE_MS 100

struct reorder;

/* Called at IPL_NET with the reorder's mutex held, so it must not sleep. */
typedef void reorder_deliver_fn(void *arg, const char *data, size_t length);

/* The window is in frames, and a power of two. */
struct reorder *reorder_create(u_int window, reorder_deliver_fn *, void *arg);
void reorder_destroy(struct reorder *);

/* For the interrupt handler.  Returns 0, or why the frame was dropped. */
int reorder_input(struct reorder *, u_int seq, const char *data, size_t length);

#endif
