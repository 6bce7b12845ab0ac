/*
 * The races that drivers have, each with its fixed twin.  None forces an order,
 * and none fails in the default one.
 */
#include "scenario.h"

struct buffer {
	lock_t lock;
	int references, uses;
};

struct softc {
	lock_t lock;
	struct buffer *buffer;
	timer_handle timer;
	task_handle task;
	bool ready, started;
	int ticks, generation;
};

static struct softc *
attach(void)
{
	struct softc *sc = ALLOCATE(struct softc);

	LOCK_INIT(&sc->lock);
	return sc;
}

static struct buffer *
buffer_new(void)
{
	struct buffer *b = ALLOCATE(struct buffer);

	LOCK_INIT(&b->lock);
	b->references = 1;
	return b;
}

static void
buffer_free(struct buffer *b)
{
	LOCK_FINI(&b->lock);
	RELEASE(b);
}

static void
detach(struct softc *sc)
{
	if (sc->buffer != NULL)
		buffer_free(sc->buffer);
	LOCK_FINI(&sc->lock);
	RELEASE(sc);
}

static void
open_once(void *arg)
{
	struct softc *sc = arg;
	struct buffer *b;
	bool is_open;

	LOCK(&sc->lock);
	is_open = sc->buffer != NULL;
	UNLOCK(&sc->lock);
	if (is_open)
		return;
	b = buffer_new();
	LOCK(&sc->lock);
	if (bug || sc->buffer == NULL) {
		sc->buffer = b;
		b = NULL;
	}
	UNLOCK(&sc->lock);
	if (b != NULL)
		buffer_free(b);
}

static void
stale_check(void)
{
	struct softc *sc = attach();

	run_both(open_once, open_once, sc);
	detach(sc);
}

static void
release(struct softc *sc, struct buffer *b)
{
	bool last;

	LOCK(&sc->lock);
	last = --b->references == 0;
	UNLOCK(&sc->lock);
	if (last)
		buffer_free(b);
}

static void
use_buffer(void *arg)
{
	struct softc *sc = arg;
	struct buffer *b;

	LOCK(&sc->lock);
	if ((b = sc->buffer) != NULL && !bug)
		b->references++;
	UNLOCK(&sc->lock);
	if (b == NULL)
		return;
	LOCK(&b->lock);
	b->uses++;
	UNLOCK(&b->lock);
	if (!bug)
		release(sc, b);
}

static void
remove_buffer(void *arg)
{
	struct softc *sc = arg;
	struct buffer *b;

	LOCK(&sc->lock);
	b = sc->buffer;
	sc->buffer = NULL;
	UNLOCK(&sc->lock);
	release(sc, b);
}

static void
no_reference(void)
{
	struct softc *sc = attach();

	sc->buffer = buffer_new();
	run_both(use_buffer, remove_buffer, sc);
	detach(sc);
}

static void
await_ready(void *arg)
{
	struct softc *sc = arg;

	LOCK(&sc->lock);
	while (!sc->ready) {
		if (bug) {
			UNLOCK(&sc->lock);
			LOCK(&sc->lock);
		}
		SLEEP(&sc->ready, &sc->lock);
	}
	UNLOCK(&sc->lock);
}

static void
make_ready(void *arg)
{
	struct softc *sc = arg;

	LOCK(&sc->lock);
	sc->ready = true;
	wakeup(&sc->ready);
	UNLOCK(&sc->lock);
}

static void
lost_wakeup(void)
{
	struct softc *sc = attach();

	run_both(await_ready, make_ready, sc);
	detach(sc);
}

static void
close_once(void *arg)
{
	struct softc *sc = arg;
	struct buffer *b;

	LOCK(&sc->lock);
	b = sc->buffer;
	if (!bug)
		sc->buffer = NULL;
	UNLOCK(&sc->lock);
	if (b == NULL)
		return;
	RELEASE(b);
	LOCK(&sc->lock);
	sc->buffer = NULL;
	UNLOCK(&sc->lock);
}

static void
two_closes(void)
{
	struct softc *sc = attach();

	sc->buffer = ALLOCATE(struct buffer);
	run_both(close_once, close_once, sc);
	detach(sc);
}

static void
count_tick(void *arg)
{
	struct softc *sc = arg;

	LOCK(&sc->lock);
	sc->ticks++;
	UNLOCK(&sc->lock);
}

static void
undrained_timer(void)
{
	struct softc *sc = attach();

	TIMER_INIT(&sc->timer, count_tick, sc);
	TIMER_START(&sc->timer, count_tick, sc);
	if (bug)
		TIMER_STOP(&sc->timer);
	else
		TIMER_DRAIN(&sc->timer);
	TIMER_FINI(&sc->timer);
	detach(sc);
}

TASK_FUNCTION(start_up, arg)
{
	struct softc *sc = arg;

	make_ready(sc);
	count_tick(sc);
}

static void
undrained_task(void)
{
	struct softc *sc = attach();

	TASK_START(&sc->task, start_up, sc);
#ifdef TASK_STOP
	TASK_STOP(&sc->task);
#else
	LOCK(&sc->lock);
	while (!sc->ready)
		SLEEP(&sc->ready, &sc->lock);
	UNLOCK(&sc->lock);
#endif
	if (!bug)
		TASK_DRAIN(&sc->task);
	detach(sc);
}

static void
advance(struct softc *sc)
{
	LOCK(&sc->lock);
	sc->generation++;
	UNLOCK(&sc->lock);
}

/* The generation is odd while the buffer is being replaced. */
static void
replace_buffer(void *arg)
{
	struct softc *sc = arg;

	advance(sc);
	advance(sc);
}

/* It goes wrong only if the writer begins after one look and before the next.
 */
static void
read_twice(void *arg)
{
	struct softc *sc = arg;
	int first, second;

	LOCK(&sc->lock);
	first = sc->generation;
	if (bug) {
		UNLOCK(&sc->lock);
		LOCK(&sc->lock);
	}
	second = sc->generation;
	UNLOCK(&sc->lock);
	if (first == 0 && second == 1)
		panic("a buffer was read while it was being replaced");
}

static void
two_preemptions(void)
{
	struct softc *sc = attach();

	run_both(read_twice, replace_buffer, sc);
	detach(sc);
}

int
main(int argc, char **argv)
{
	static const struct scenario all[] = { SCENARIO(stale_check),
		SCENARIO(no_reference), SCENARIO(lost_wakeup),
		SCENARIO(two_closes), SCENARIO(undrained_timer),
		SCENARIO(undrained_task), SCENARIO(two_preemptions), { 0 } };

	return run_scenario(all, argc, argv);
}
