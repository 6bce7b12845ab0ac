/* A driver with the bugs that docs/findings.md shows.  It runs each in turn. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/malloc.h>
#include <sys/mutex.h>
#include <sys/pool.h>
#include <sys/rwlock.h>
#include <sys/timeout.h>

#include <malloc9.h>

struct xx_softc {
	struct rwlock sc_lock;
	struct rwlock sc_tx_lock;
	char *sc_name;
	int sc_flags;
};

static struct xx_softc *sc;

static void
xx_attach(void)
{
	sc = malloc(sizeof(*sc), M_DEVBUF, M_WAITOK | M_ZERO);
	rw_init(&sc->sc_lock, "xx");
	rw_init(&sc->sc_tx_lock, "xxtx");
	sc->sc_name = malloc(4, M_DEVBUF, M_WAITOK);
	strlcpy(sc->sc_name, "xx0", 4);
}

static void
xx_detach(void)
{
	free(sc->sc_name, M_DEVBUF, 4);
	free(sc, M_DEVBUF, sizeof(*sc));
}

static void
xx_rename(void)
{
	free(sc->sc_name, M_DEVBUF, 4);
}

static void
xx_skip_prefix(void)
{
	sc->sc_name += 2;
}

static void
xx_txeof(void)
{
	static struct pool pool;

	pool_init(&pool, 64, 0, IPL_NET, 0, "xxbuf", NULL);
	pool_put(&pool, NULL);
}

static void
xx_terminate(void)
{
	sc->sc_name[4] = '\0';
}

static void
xx_prepend(void)
{
	sc->sc_name[-1] = '/';
}

static void
xx_stop(void)
{
	char *buffer = malloc(100, M_TEMP, M_WAITOK);

	free(buffer, M_TEMP, 100);
	buffer[80] = 0;
}

static void
xx_fill_ring(void)
{
	for (int i = 0; i < 8; i++)
		(void)malloc(2048, M_DEVBUF, M_WAITOK);
}

static void
xx_ioctl(void)
{
	free(malloc(32, M_TEMP, M_WAITOK), M_DEVBUF, 32);
}

static void
xx_flush(void)
{
	free(malloc(100, M_TEMP, M_WAITOK), M_TEMP, 96);
}

static void
xx_probe(void)
{
	(void)malloc(16, M_WAITOK, M_DEVBUF);
}

static void
xx_open(void)
{
	(void)malloc(16, M_DEVBUF, M_ZERO);
}

static void
xx_set_count(void)
{
	volatile int count = -1;

	(void)mallocarray(count, 8, M_DEVBUF, M_WAITOK);
}

static void
xx_load_firmware(void)
{
	m9_set_budget(4096);
	(void)malloc(65536, M_DEVBUF, M_WAITOK);
}

static void
xx_start(void)
{
	static struct mutex mtx;

	mtx_init(&mtx, IPL_NET);
	mtx_enter(&mtx);
	(void)malloc(256, M_DEVBUF, M_WAITOK);
}

static void
xx_lock_both(struct rwlock *first, struct rwlock *second)
{
	rw_enter_write(first);
	rw_enter_write(second);
	rw_exit_write(second);
	rw_exit_write(first);
}

static void
xx_reset(void)
{
	xx_lock_both(&sc->sc_lock, &sc->sc_tx_lock);
	rw_enter_write(&sc->sc_tx_lock);
	rw_enter_write(&sc->sc_lock);
	rw_exit_write(&sc->sc_lock);
	rw_exit_write(&sc->sc_tx_lock);
}

static void
xx_close(void)
{
	rw_enter_write(&sc->sc_lock);
	rw_enter_write(&sc->sc_lock);
}

static void
xx_drain(void)
{
	tsleep_nsec(sc, 0, "xxdrain", INFSLP);
}

static void
xx_tune(void)
{
	m9_configure("minbucket=8");
}

static void
xx_clone(void)
{
	struct xx_softc *copy;

	m9_fail_nth(1);
	copy = malloc(sizeof(*copy), M_DEVBUF, M_NOWAIT);
	copy->sc_flags = sc->sc_flags;
}

static void
xx_init(void)
{
	KASSERT(sc->sc_flags != 0);
}

static void
xx_checksum(void)
{
	for (int i = 0; i <= 4; i++)
		sc->sc_flags += sc->sc_name[i];
}

static void
xx_show(void)
{
	m9_show_malloc(sc->sc_name + 2);
}

static void
xx_get_status(void)
{
	static struct {
		int code;
		short flags;
	} user, *status;

	status = malloc(sizeof(*status), M_TEMP, M_WAITOK);
	status->code = status->flags = 0;
	copyout(status, &user, sizeof(*status));
	free(status, M_TEMP, sizeof(*status));
}

static void
xx_tick(void *arg)
{
}

static void
xx_start_ticking(void)
{
	static struct timeout tick;

	timeout_set(&tick, xx_tick, sc);
	timeout_add_sec(&tick, 1);
}

static void (*const bugs[])(void) = { xx_rename, xx_skip_prefix, xx_txeof,
	xx_terminate, xx_prepend, xx_stop, xx_fill_ring, xx_ioctl, xx_flush,
	xx_probe, xx_open, xx_set_count, xx_load_firmware, xx_start, xx_reset,
	xx_close, xx_drain, xx_tune, xx_clone, xx_init, xx_get_status,
	xx_start_ticking, xx_checksum, xx_show };

static void
run(void *bug)
{
	xx_attach();
	(*(void (*const *)(void))bug)();
	xx_detach();
}

int
main(void)
{
	for (size_t i = 0; i < nitems(bugs); i++) {
		m9_reset();
		if (bugs[i] == xx_checksum)
			m9_configure("guard=all");
		m9_catch(run, __UNCONST(&bugs[i]));
		m9_check();
	}
	m9_reset();
	return 0;
}
