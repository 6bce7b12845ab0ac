/*
 * ring(4): a device that receives frames into a ring of buffers.  Its error
 * paths come in two forms, ring_fixed.c and ring_buggy.c; ring.c has the rest.
 */
#ifndef RINGVAR_H
#define RINGVAR_H

#include <sys/queue.h>

#define RING_SLOTS   4
#define RING_BUFSIZE 2000

struct ring_buf {
	SIMPLEQ_ENTRY(ring_buf) rb_next;
	size_t rb_size;
	size_t rb_len; /* set by the device; 0: empty */
	char rb_data[];
};

struct ring_stats {
	u_int rs_slots;
	u_int rs_frames;
	u_int rs_drops;
};

struct ring_softc {
	struct ring_stats *sc_stats;
	struct ring_buf **sc_slots;
	u_int sc_head; /* the slot that the device fills next */
	SIMPLEQ_HEAD(, ring_buf) sc_queue;
	size_t sc_queued; /* bytes */
};

/* Each form has its own. */
int ring_attach(struct ring_softc *);
struct ring_buf *ring_take(struct ring_buf **);

void ring_detach(struct ring_softc *);
int ring_intr(void *);
int ring_read(struct ring_softc *, void *, size_t, size_t *);

struct ring_buf *ring_buf_init(struct ring_buf *, size_t);
struct ring_buf *ring_buf_copy(struct ring_buf *, struct ring_buf *);
void ring_buf_free(struct ring_buf *);

#endif
