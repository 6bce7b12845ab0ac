/* The hardware, as the tests play it. */
#ifndef DEVICE_H
#define DEVICE_H

#include <sys/param.h>
#include <sys/systm.h>

#include <malloc9.h>

#include "ringvar.h"

static inline void
device_interrupt(void *sc)
{
	ring_intr(sc);
}

/* Put a frame in the next slot, and raise the interrupt. */
static inline void
device_receive(struct ring_softc *sc, const char *frame)
{
	struct ring_buf *rb = sc->sc_slots[sc->sc_head];

	rb->rb_len = strlen(frame);
	memcpy(rb->rb_data, frame, rb->rb_len);
	m9_interrupt(M9_INTR_FAST, device_interrupt, sc);
}

#endif
