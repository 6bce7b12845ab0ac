/* ring(4): the paths on which an allocation may fail, done right. */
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
	if (sc->sc_stats == NULL)
		return ENOMEM;
	sc->sc_stats->rs_slots = RING_SLOTS;

	sc->sc_slots = mallocarray(
	    RING_SLOTS, sizeof(struct ring_buf *), M_DEVBUF, M_NOWAIT);
	if (sc->sc_slots == NULL)
		goto free_stats;
	for (i = 0; i < RING_SLOTS; i++) {
		rb = malloc(sizeof(*rb) + RING_BUFSIZE, M_DEVBUF, M_NOWAIT);
		if (rb == NULL)
			goto free_slots;
		sc->sc_slots[i] = ring_buf_init(rb, RING_BUFSIZE);
	}
	return 0;

free_slots:
	while (i-- > 0)
		ring_buf_free(sc->sc_slots[i]);
	free(sc->sc_slots, M_DEVBUF, RING_SLOTS * sizeof(struct ring_buf *));
free_stats:
	free(sc->sc_stats, M_DEVBUF, sizeof(*sc->sc_stats));
	return ENOMEM;
}

/* Take a frame off the ring: swap its buffer, or else copy it, or give up. */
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
	if (rb == NULL)
		return NULL;
	return ring_buf_copy(rb, full);
}
