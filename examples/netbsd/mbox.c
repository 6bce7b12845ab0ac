#include <sys/param.h>
#include <sys/systm.h>
#include <sys/callout.h>
#include <sys/condvar.h>
#include <sys/kernel.h>
#include <sys/kmem.h>
#include <sys/malloc.h>
#include <sys/mutex.h>
#include <sys/pool.h>
#include <sys/queue.h>

#include "mboxvar.h"

MALLOC_DEFINE(M_MBOX, "mbox", "replies from the firmware");

struct mbox_cmd {
	/* These stay constructed while the command is in the cache. */
	struct mbox_softc *c_sc;
	kcondvar_t c_cv;
	callout_t c_watchdog;

	/* sc_lock guards the rest. */
	LIST_ENTRY(mbox_cmd) c_link;
	u_int c_tag;
	int c_error; /* EINPROGRESS while it is on sc_posted */
	void *c_reply;
	size_t c_length;
};

struct mbox_softc {
	pool_cache_t sc_cmds;
	mbox_post_t *sc_post;
	void *sc_arg;

	kmutex_t sc_lock; /* guards the rest */
	LIST_HEAD(, mbox_cmd) sc_posted;
	u_int sc_next_tag;
};

static void
mbox_finish(struct mbox_cmd *c, int error)
{
	KASSERT(mutex_owned(&c->c_sc->sc_lock));
	LIST_REMOVE(c, c_link);
	c->c_error = error;
	cv_signal(&c->c_cv);
}

static void
mbox_watchdog(void *arg)
{
	struct mbox_cmd *c = arg;

	mutex_enter(&c->c_sc->sc_lock);
	if (c->c_error == EINPROGRESS)
		mbox_finish(c, ETIMEDOUT);
	mutex_exit(&c->c_sc->sc_lock);
}

static int
mbox_cmd_ctor(void *sc, void *object, int flags __unused)
{
	struct mbox_cmd *c = object;

	c->c_sc = sc;
	cv_init(&c->c_cv, "mboxcmd");
	callout_init(&c->c_watchdog, CALLOUT_MPSAFE);
	callout_setfunc(&c->c_watchdog, mbox_watchdog, c);
	return 0;
}

static void
mbox_cmd_dtor(void *sc __unused, void *object)
{
	struct mbox_cmd *c = object;

	callout_destroy(&c->c_watchdog);
	cv_destroy(&c->c_cv);
}

bool
mbox_intr(struct mbox_softc *sc, u_int tag, const void *reply, size_t length)
{
	struct mbox_cmd *c;

	mutex_enter(&sc->sc_lock);
	LIST_FOREACH(c, &sc->sc_posted, c_link)
		if (c->c_tag == tag)
			break;
	if (c != NULL) {
		c->c_length = length;
		if ((c->c_reply = malloc(length, M_MBOX, M_NOWAIT)) != NULL)
			memcpy(c->c_reply, reply, length);
		mbox_finish(c, c->c_reply != NULL ? 0 : ENOMEM);
	}
	mutex_exit(&sc->sc_lock);
	return c != NULL;
}

int
mbox_command(struct mbox_softc *sc, uint32_t opcode, void *reply, size_t size)
{
	struct mbox_cmd *c;
	int error;

	/* The pagedaemon may be the caller, so this must not wait. */
	if ((c = pool_cache_get(sc->sc_cmds, PR_NOWAIT)) == NULL)
		return ENOMEM;

	mutex_enter(&sc->sc_lock);
	c->c_tag = sc->sc_next_tag++;
	c->c_error = EINPROGRESS;
	LIST_INSERT_HEAD(&sc->sc_posted, c, c_link);
	callout_schedule(&c->c_watchdog, (int)mstohz(MBOX_TIMEOUT_MS));
	sc->sc_post(sc->sc_arg, c->c_tag, opcode);
	while (c->c_error == EINPROGRESS)
		cv_wait(&c->c_cv, &sc->sc_lock);
	callout_halt(&c->c_watchdog, &sc->sc_lock);
	mutex_exit(&sc->sc_lock);

	if ((error = c->c_error) == 0) {
		memcpy(reply, c->c_reply, MIN(size, c->c_length));
		free(c->c_reply, M_MBOX);
	}
	pool_cache_put(sc->sc_cmds, c);
	return error;
}

struct mbox_softc *
mbox_attach(mbox_post_t *post, void *arg)
{
	struct mbox_softc *sc = kmem_zalloc(sizeof(*sc), KM_SLEEP);

	sc->sc_cmds = pool_cache_init(sizeof(struct mbox_cmd), 0, 0, 0,
	    "mboxcmd", NULL, IPL_NONE, mbox_cmd_ctor, mbox_cmd_dtor, sc);
	sc->sc_post = post;
	sc->sc_arg = arg;
	mutex_init(&sc->sc_lock, MUTEX_DEFAULT, IPL_BIO);
	LIST_INIT(&sc->sc_posted);
	return sc;
}

void
mbox_detach(struct mbox_softc *sc)
{
	KASSERT(LIST_EMPTY(&sc->sc_posted));
	pool_cache_destroy(sc->sc_cmds);
	mutex_destroy(&sc->sc_lock);
	kmem_free(sc, sizeof(*sc));
}
