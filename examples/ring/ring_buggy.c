/*
 * ring(4): ring_fixed.c with four bugs, each marked above the line that
 * malloc9 names.  None shows until an allocation fails.
 */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/errno.h>
#include <sys/malloc.h>

#include "ringvar.h"

int
ring_attach(struct ring_softc *sc)
{
	struct ring_buf *rb;
	u_int i;

	memset(sc, 0, sizeof(*sc));
	SIMPLEQ_INIT(&sc->sc_queue);

	sc->sc_stats =
	    malloc(sizeof(*sc->sc_stats), M_DEVBUF, M_NOWAIT | M_ZERO);
	/* BUG: nobody checked for NULL. */
	sc->sc_stats->rs_slots = RING_SLOTS;

	sc->sc_slots = mallocarray(
	    RING_SLOTS, sizeof(struct ring_buf *), M_DEVBUF, M_NOWAIT);
	if (sc->sc_slots == NULL) {
		free(sc->sc_stats, M_DEVBUF, sizeof(*sc->sc_stats));
		goto free_stats;
	}
	for (i = 0; i < RING_SLOTS; i++) {
		/* BUG: unwinding leaks the buffers that came before. */
		rb = malloc(sizeof(*rb) + RING_BUFSIZE, M_DEVBUF, M_NOWAIT);
		if (rb == NULL)
			goto free_slots;
		sc->sc_slots[i] = ring_buf_init(rb, RING_BUFSIZE);
	}
	return 0;

free_slots:
	free(sc->sc_slots, M_DEVBUF, RING_SLOTS * sizeof(struct ring_buf *));
free_stats:
	/* BUG: one way here has freed this already. */
	free(sc->sc_stats, M_DEVBUF, sizeof(*sc->sc_stats));
	return ENOMEM;
}

/* Take a frame off the ring: swap its buffer, or else copy it. */
struct ring_buf *
ring_take(struct ring_buf **slot)
{
	struct ring_buf *full = *slot, *rb;

	rb = malloc(sizeof(*rb) + RING_BUFSIZE, M_DEVBUF, M_NOWAIT);
	if (rb != NULL) {
		*slot = ring_buf_init(rb, RING_BUFSIZE);
		return full;
	}
	rb = malloc(sizeof(*rb) + full->rb_len, M_DEVBUF, M_NOWAIT);
	if (rb == NULL) {
		/* BUG: after two failures in a row, an interrupt sleeps. */
		rb = malloc(sizeof(*rb) + full->rb_len, M_DEVBUF, M_WAITOK);
	}
	return ring_buf_copy(rb, full);
}
