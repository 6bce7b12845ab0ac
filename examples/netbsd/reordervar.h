/* A receive reorder buffer: frames come in any order and leave in sequence. */
#ifndef REORDERVAR_H
#define REORDERVAR_H

#include <sys/types.h>

#define REORDER_WINDOW	    16
#define REORDER_PATIENCE_MS 100 /* for a missing frame */

struct reorder_softc;

/* Called with the softc's spin mutex held. */
typedef void reorder_deliver_t(void *arg, const void *data, size_t length);

struct reorder_softc *reorder_attach(reorder_deliver_t *, void *arg);
void reorder_detach(struct reorder_softc *);

/* From the interrupt handler.  Return an errno if the frame is dropped. */
int reorder_input(
    struct reorder_softc *, u_int sequence, const void *data, size_t length);

#endif
