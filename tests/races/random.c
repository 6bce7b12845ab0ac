/*
 * random SEED [LOG]
 *
 * A correctly locked program, drawn from a seed: threads, a timer and a task
 * that share counted objects, sleep, wake each other and allocate.  With LOG,
 * each run appends a line: its replay string, and a digest of who did what and
 * when.
 */
#include <stdlib.h>

#include "kernel.h"
#include "run_log.h"

#define SLOTS	   2
#define MAX_ACTORS 5
#define MAX_STEPS  3

enum step {
	REPLACE,
	USE,
	BOTH_LOCKS,
	COUNT,
	/* A timer may not take these. */
	REPLACE_SLEEPING,
	NAP_A_TICK,
	STEPS
};

struct object {
	int references;
	volatile int uses;
};

struct actor {
	unsigned id, count;
	enum step steps[MAX_STEPS];
	unsigned slots[MAX_STEPS];
};

static struct slot {
	lock_t lock;
	struct object *object;
} slots[SLOTS];

static lock_t log_lock;
static uint64_t digest;
static unsigned finished;
static volatile unsigned counter;
static uint64_t seed;

static unsigned
draw(unsigned bound)
{
	seed = seed * 6364136223846793005U + 1442695040888963407U;
	return (unsigned)(seed >> 33) % bound;
}

static void
note(unsigned event)
{
	LOCK(&log_lock);
	digest = (digest ^ event ^ m9_clock_now()) * 0x100000001b3U;
	UNLOCK(&log_lock);
}

static void
release(struct slot *s, struct object *o)
{
	bool last;

	if (o == NULL)
		return;
	LOCK(&s->lock);
	last = --o->references == 0;
	UNLOCK(&s->lock);
	if (last)
		RELEASE(o);
}

static void
replace(struct slot *s, struct object *o)
{
	struct object *old;

	if (o != NULL)
		o->references = 1;
	LOCK(&s->lock);
	old = s->object;
	s->object = o;
	UNLOCK(&s->lock);
	release(s, old);
}

static void
use(struct slot *s)
{
	struct object *o;

	LOCK(&s->lock);
	if ((o = s->object) != NULL)
		o->references++;
	UNLOCK(&s->lock);
	if (o != NULL)
		ATOMIC_INC((volatile unsigned *)&o->uses);
	release(s, o);
}

static void
take(enum step step, struct slot *s)
{
	switch (step) {
	case REPLACE:
		replace(s,
		    malloc(sizeof(struct object), M_DEVBUF, M_NOWAIT | M_ZERO));
		break;
	case REPLACE_SLEEPING:
		replace(s, ALLOCATE(struct object));
		break;
	case USE:
		use(s);
		break;
	case BOTH_LOCKS:
		LOCK(&slots[0].lock);
		LOCK(&slots[1].lock);
		UNLOCK(&slots[1].lock);
		UNLOCK(&slots[0].lock);
		break;
	case COUNT:
		ATOMIC_INC(&counter);
		break;
	default:
		NAP();
	}
}

static void
act(void *actor)
{
	const struct actor *a = actor;

	for (unsigned i = 0; i < a->count; i++) {
		take(a->steps[i], &slots[a->slots[i]]);
		note(a->id * MAX_STEPS + i);
	}
}

static void
act_and_report(void *actor)
{
	act(actor);
	LOCK(&log_lock);
	finished++;
	wakeup(&finished);
	UNLOCK(&log_lock);
}

TASK_FUNCTION(act_as_task, actor)
{
	act(actor);
}

static void
cast(struct actor *a, unsigned id, unsigned choices)
{
	*a = (struct actor){ .id = id, .count = 1 + draw(MAX_STEPS) };
	for (unsigned i = 0; i < a->count; i++) {
		a->steps[i] = (enum step)draw(choices);
		a->slots[i] = draw(SLOTS);
	}
}

static void
play(void)
{
	static struct actor actors[MAX_ACTORS];
	static timer_handle timer;
	static task_handle task;
	struct m9_thread *threads[MAX_ACTORS];
	const unsigned count = 2 + draw(MAX_ACTORS - 3);

	cast(&actors[MAX_ACTORS - 1], MAX_ACTORS - 1, REPLACE_SLEEPING);
	cast(&actors[MAX_ACTORS - 2], MAX_ACTORS - 2, STEPS);
	TIMER_INIT(&timer, act, &actors[MAX_ACTORS - 1]);
	TIMER_START(&timer, act, &actors[MAX_ACTORS - 1]);
	TASK_START(&task, act_as_task, &actors[MAX_ACTORS - 2]);
	for (unsigned i = 0; i < count; i++) {
		cast(&actors[i], i, STEPS);
		threads[i] = m9_thread_start(act_and_report, &actors[i]);
	}
	LOCK(&log_lock);
	while (finished != count)
		SLEEP(&finished, &log_lock);
	UNLOCK(&log_lock);
	TIMER_DRAIN(&timer);
	TASK_DRAIN(&task);
	for (unsigned i = 0; i < count; i++)
		m9_thread_join(threads[i]);
}

int
main(int argc, char **argv)
{
	seed = strtoull(argv[1], NULL, 10);
	LOCK_INIT(&log_lock);
	LOCK_INIT(&slots[0].lock);
	LOCK_INIT(&slots[1].lock);
	play();
	for (unsigned i = 0; i < SLOTS; i++)
		replace(&slots[i], NULL);
	if (argc > 2)
		run_log(argv[2], digest);
	return 0;
}
