/* ring(4): what its two forms have in common. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/errno.h>
#include <sys/malloc.h>

#include "ringvar.h"

struct ring_buf *
ring_buf_init(struct ring_buf *rb, size_t size)
{
	rb->rb_size = size;
	rb->rb_len = 0;
	return rb;
}

/* Move a frame into a buffer of just its size. */
struct ring_buf *
ring_buf_copy(struct ring_buf *to, struct ring_buf *from)
{
	memcpy(to->rb_data, from->rb_data, from->rb_len);
	to->rb_size = to->rb_len = from->rb_len;
	from->rb_len = 0;
	return to;
}

void
ring_buf_free(struct ring_buf *rb)
{
	free(rb, M_DEVBUF, sizeof(*rb) + rb->rb_size);
}

int
ring_intr(void *arg)
{
	struct ring_softc *sc = arg;
	struct ring_buf **slot = &sc->sc_slots[sc->sc_head];
	struct ring_buf *rb;

	if ((*slot)->rb_len == 0)
		return 0;
	if ((*slot)->rb_len > (*slot)->rb_size)
		panic("ring_intr: the device overran slot %u", sc->sc_head);
	sc->sc_head = (sc->sc_head + 1) % RING_SLOTS;
	if ((rb = ring_take(slot)) == NULL) {
		(*slot)->rb_len = 0;
		sc->sc_stats->rs_drops++;
		return 1;
	}
	SIMPLEQ_INSERT_TAIL(&sc->sc_queue, rb, rb_next);
	sc->sc_queued += rb->rb_len;
	sc->sc_stats->rs_frames++;
	return 1;
}

/* Copy out as many whole frames as fit. */
int
ring_read(struct ring_softc *sc, void *uaddr, size_t room, size_t *done)
{
	const size_t size = MIN(room, sc->sc_queued);
	struct ring_buf *rb;
	char *bounce;
	int error;

	bounce = malloc(size, M_TEMP, M_WAITOK);

	/* Frames may have come in while we slept. */
	*done = 0;
	while ((rb = SIMPLEQ_FIRST(&sc->sc_queue)) != NULL &&
	    rb->rb_len <= size - *done) {
		SIMPLEQ_REMOVE_HEAD(&sc->sc_queue, rb_next);
		sc->sc_queued -= rb->rb_len;
		memcpy(bounce + *done, rb->rb_data, rb->rb_len);
		*done += rb->rb_len;
		ring_buf_free(rb);
	}
	error = copyout(bounce, uaddr, *done);
	free(bounce, M_TEMP, size);
	return error;
}

void
ring_detach(struct ring_softc *sc)
{
	struct ring_buf *rb;

	while ((rb = SIMPLEQ_FIRST(&sc->sc_queue)) != NULL) {
		SIMPLEQ_REMOVE_HEAD(&sc->sc_queue, rb_next);
		ring_buf_free(rb);
	}
	for (u_int i = 0; i < RING_SLOTS; i++)
		ring_buf_free(sc->sc_slots[i]);
	free(sc->sc_slots, M_DEVBUF, RING_SLOTS * sizeof(struct ring_buf *));
	free(sc->sc_stats, M_DEVBUF, sizeof(*sc->sc_stats));
}
