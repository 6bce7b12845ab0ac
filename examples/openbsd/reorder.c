#include <sys/param.h>
#include <sys/systm.h>
#include <sys/malloc.h>
#include <sys/mutex.h>
#include <sys/pool.h>
#include <sys/timeout.h>

#include "reorder.h"

struct frame {
	size_t f_length;
	char f_data[REORDER_MTU];
};

/*
 * Locks used to protect struct members:
 *	I	immutable after creation
 *	m	r_mtx
 */
struct reorder {
	struct mutex r_mtx;
	struct pool r_frames;
	struct timeout r_give_up;
	reorder_deliver_fn *r_deliver; /* [I] */
	void *r_arg;		       /* [I] */
	u_int r_window;		       /* [I] */
	struct frame **r_slots;	       /* [m] by sequence number */
	u_int r_next;		       /* [m] the one that is awaited */
	u_int r_held;		       /* [m] */
};

static struct frame **
reorder_slot(struct reorder *r, u_int seq)
{
	return &r->r_slots[seq & (r->r_window - 1)];
}

/* Deliver up to the next gap, and start waiting for that to be filled. */
static void
reorder_flush(struct reorder *r)
{
	struct frame *f;

	MUTEX_ASSERT_LOCKED(&r->r_mtx);
	while ((f = *reorder_slot(r, r->r_next)) != NULL) {
		*reorder_slot(r, r->r_next++) = NULL;
		r->r_held--;
		r->r_deliver(r->r_arg, f->f_data, f->f_length);
		pool_put(&r->r_frames, f);
	}
	if (r->r_held == 0)
		timeout_del(&r->r_give_up);
	else if (!timeout_pending(&r->r_give_up))
		timeout_add_msec(&r->r_give_up, REORDER_PATIENCE_MS);
}

static void
reorder_give_up(void *arg)
{
	struct reorder *r = arg;

	mtx_enter(&r->r_mtx);
	while (r->r_held != 0 && *reorder_slot(r, r->r_next) == NULL)
		r->r_next++;
	reorder_flush(r);
	mtx_leave(&r->r_mtx);
}

struct reorder *
reorder_create(u_int window, reorder_deliver_fn *deliver, void *arg)
{
	struct reorder *r;

	KASSERT(window != 0 && powerof2(window));
	if ((r = malloc(sizeof(*r), M_DEVBUF, M_NOWAIT | M_ZERO)) == NULL)
		return NULL;
	r->r_slots = mallocarray(
	    window, sizeof(struct frame *), M_DEVBUF, M_NOWAIT | M_ZERO);
	if (r->r_slots == NULL) {
		free(r, M_DEVBUF, sizeof(*r));
		return NULL;
	}
	r->r_window = window;
	r->r_deliver = deliver;
	r->r_arg = arg;
	mtx_init(&r->r_mtx, IPL_NET);
	pool_init(&r->r_frames, sizeof(struct frame), 0, IPL_NET, 0,
	    "reorderpl", NULL);
	timeout_set(&r->r_give_up, reorder_give_up, r);
	return r;
}

int
reorder_input(struct reorder *r, u_int seq, const char *data, size_t length)
{
	struct frame *f;
	int error = 0;

	if (length > REORDER_MTU)
		return EMSGSIZE;
	mtx_enter(&r->r_mtx);
	if (seq - r->r_next >= r->r_window || *reorder_slot(r, seq) != NULL)
		error = EINVAL;
	else if ((f = pool_get(&r->r_frames, PR_NOWAIT)) == NULL)
		error = ENOBUFS;
	else {
		memcpy(f->f_data, data, length);
		f->f_length = length;
		*reorder_slot(r, seq) = f;
		r->r_held++;
		reorder_flush(r);
	}
	mtx_leave(&r->r_mtx);
	return error;
}

void
reorder_destroy(struct reorder *r)
{
	/* With nothing held, a timeout that is running cannot add itself. */
	mtx_enter(&r->r_mtx);
	for (u_int i = 0; i < r->r_window; i++) {
		if (r->r_slots[i] != NULL)
			pool_put(&r->r_frames, r->r_slots[i]);
		r->r_slots[i] = NULL;
	}
	r->r_held = 0;
	mtx_leave(&r->r_mtx);
	timeout_del_barrier(&r->r_give_up);

	pool_destroy(&r->r_frames);
	free(r->r_slots, M_DEVBUF, r->r_window * sizeof(struct frame *));
	free(r, M_DEVBUF, sizeof(*r));
}
