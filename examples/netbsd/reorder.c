#include <sys/param.h>
#include <sys/systm.h>
#include <sys/callout.h>
#include <sys/kernel.h>
#include <sys/kmem.h>
#include <sys/malloc.h>
#include <sys/mutex.h>
#include <sys/pool.h>

#include "reordervar.h"

MALLOC_DEFINE(M_REORDER, "reorder", "frames that came early");

struct frame {
	void *f_data;
	size_t f_length;
};

struct reorder_softc {
	kmutex_t sc_lock;
	callout_t sc_timer;
	struct pool sc_frames;
	reorder_deliver_t *sc_deliver;
	void *sc_arg;

	/* sc_lock guards the rest. */
	struct frame *sc_window[REORDER_WINDOW];
	u_int sc_next; /* sequence number */
	u_int sc_held;
	bool sc_dying;
};

/* Step over the next sequence number, delivering its frame if it is here. */
static void
reorder_advance(struct reorder_softc *sc)
{
	struct frame **slot = &sc->sc_window[sc->sc_next++ % REORDER_WINDOW];
	struct frame *f = *slot;

	KASSERT(mutex_owned(&sc->sc_lock));
	if (f == NULL)
		return;
	*slot = NULL;
	sc->sc_held--;
	if (!sc->sc_dying)
		sc->sc_deliver(sc->sc_arg, f->f_data, f->f_length);
	free(f->f_data, M_REORDER);
	pool_put(&sc->sc_frames, f);
}

static void
reorder_flush(void *arg)
{
	struct reorder_softc *sc = arg;

	mutex_enter(&sc->sc_lock);
	while (sc->sc_held != 0)
		reorder_advance(sc);
	mutex_exit(&sc->sc_lock);
}

static int
reorder_hold(
    struct reorder_softc *sc, u_int sequence, const void *data, size_t length)
{
	struct frame **slot = &sc->sc_window[sequence % REORDER_WINDOW];
	struct frame *f;

	if (sequence - sc->sc_next >= REORDER_WINDOW || *slot != NULL)
		return EINVAL;
	if ((f = pool_get(&sc->sc_frames, PR_NOWAIT)) == NULL)
		return ENOBUFS;
	if ((f->f_data = malloc(length, M_REORDER, M_NOWAIT)) == NULL) {
		pool_put(&sc->sc_frames, f);
		return ENOBUFS;
	}
	memcpy(f->f_data, data, length);
	f->f_length = length;
	*slot = f;
	sc->sc_held++;
	return 0;
}

int
reorder_input(
    struct reorder_softc *sc, u_int sequence, const void *data, size_t length)
{
	int error;

	mutex_enter(&sc->sc_lock);
	error = reorder_hold(sc, sequence, data, length);
	while (sc->sc_window[sc->sc_next % REORDER_WINDOW] != NULL)
		reorder_advance(sc);
	if (sc->sc_held == 0)
		callout_stop(&sc->sc_timer);
	else if (!callout_pending(&sc->sc_timer))
		callout_schedule(
		    &sc->sc_timer, (int)mstohz(REORDER_PATIENCE_MS));
	mutex_exit(&sc->sc_lock);
	return error;
}

struct reorder_softc *
reorder_attach(reorder_deliver_t *deliver, void *arg)
{
	struct reorder_softc *sc = kmem_zalloc(sizeof(*sc), KM_SLEEP);

	mutex_init(&sc->sc_lock, MUTEX_DEFAULT, IPL_NET);
	callout_init(&sc->sc_timer, CALLOUT_MPSAFE);
	callout_setfunc(&sc->sc_timer, reorder_flush, sc);
	pool_init(&sc->sc_frames, sizeof(struct frame), 0, 0, 0, "reordfrm",
	    NULL, IPL_NET);
	sc->sc_deliver = deliver;
	sc->sc_arg = arg;
	return sc;
}

void
reorder_detach(struct reorder_softc *sc)
{
	mutex_enter(&sc->sc_lock);
	sc->sc_dying = true;
	callout_halt(&sc->sc_timer, &sc->sc_lock);
	mutex_exit(&sc->sc_lock);
	reorder_flush(sc);

	pool_destroy(&sc->sc_frames);
	callout_destroy(&sc->sc_timer);
	mutex_destroy(&sc->sc_lock);
	kmem_free(sc, sizeof(*sc));
}
