#include "thread/census.h"
#include "thread/wait.h"

/* These join the groups in a thread's bits. */
#define IN_QUEUE    (1U << CENSUS_GROUPS)
#define IN_DEADLINE (IN_QUEUE << 1)
#define IN_STARTED  (IN_QUEUE << 2)

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

unsigned census[CENSUS_GROUPS];

/* All [G]. */
static RB_HEAD(sleep_queues, m9_thread) queues;
static RB_HEAD(deadlines, m9_thread) deadlines;
static RB_HEAD(handles, m9_thread) handles;

static int
compare_channel(
    const struct wait *a, enum wait_kind kind, const volatile void *channel)
{
	return a->channel != channel ?
	    ORDER((uintptr_t)a->channel, (uintptr_t)channel) :
	    ORDER(a->kind, kind);
}

static int
compare_in_queue(const struct m9_thread *a, const struct m9_thread *b)
{
	const int order =
	    compare_channel(&a->wait, b->wait.kind, b->wait.channel);

	return order != 0 ? order : ORDER(a->wait.ticket, b->wait.ticket);
}

static int
compare_deadline(const struct m9_thread *a, const struct m9_thread *b)
{
	return a->wait.deadline != b->wait.deadline ?
	    ORDER(a->wait.deadline, b->wait.deadline) :
	    ORDER(a->wait.ticket, b->wait.ticket);
}

static int
compare_handle(const struct m9_thread *a, const struct m9_thread *b)
{
	return ORDER((uintptr_t)a, (uintptr_t)b);
}

#define UNUSED_STATIC __attribute__((unused)) static

RB_GENERATE_INTERNAL(
    sleep_queues, m9_thread, in_queue, compare_in_queue, UNUSED_STATIC)
RB_GENERATE_INTERNAL(
    deadlines, m9_thread, by_deadline, compare_deadline, UNUSED_STATIC)
RB_GENERATE_INTERNAL(
    handles, m9_thread, by_handle, compare_handle, UNUSED_STATIC)

static unsigned
groups_while_blocked(const struct m9_thread *t)
{
	const enum wait_kind kind = t->wait.kind;
	const bool drives =
	    kind >= WAIT_WATCH || (!t->started && kind != WAIT_HELD);

	return 1U << CENSUS_BLOCKED |
	    (unsigned)(kind <= WAIT_HELD) << CENSUS_FOR_MEMORY |
	    (unsigned)(kind == WAIT_WATCH) << CENSUS_WATCHING |
	    (unsigned)(kind == WAIT_SETTLE) << CENSUS_SETTLING |
	    (unsigned)drives << CENSUS_DRIVING |
	    (t->wait.deadline != M9E_FOREVER ? IN_DEADLINE : 0);
}

static unsigned
groups_of(const struct m9_thread *t)
{
	unsigned groups = t->started ? IN_STARTED : 0;

	if (t->ended)
		return groups;
	if (t->doomed)
		groups |= 1U << CENSUS_DOOMED;
	if (t->wait.active && t->wait.outcome == WAIT_PENDING)
		groups |= IN_QUEUE;
	if (wait_is_blocked(t))
		return groups | groups_while_blocked(t);
	return groups | (unsigned)t->wait.blocked << CENSUS_WOKEN |
	    (unsigned)(t->started && !t->spare) << CENSUS_RUNNING;
}

static void
move(struct m9_thread *t, unsigned groups)
{
	const unsigned joins = groups & ~t->groups,
		       leaves = t->groups & ~groups;

	for (unsigned i = 0; i < CENSUS_GROUPS; i++)
		census[i] += (joins >> i & 1) - (leaves >> i & 1);
	if ((leaves & IN_QUEUE) != 0)
		RB_REMOVE(sleep_queues, &queues, t);
	if ((joins & IN_QUEUE) != 0)
		RB_INSERT(sleep_queues, &queues, t);
	if ((leaves & IN_DEADLINE) != 0)
		RB_REMOVE(deadlines, &deadlines, t);
	if ((joins & IN_DEADLINE) != 0)
		RB_INSERT(deadlines, &deadlines, t);
	if ((leaves & IN_STARTED) != 0)
		RB_REMOVE(handles, &handles, t);
	if ((joins & IN_STARTED) != 0)
		RB_INSERT(handles, &handles, t);
	t->groups = groups;
}

void
census_update(struct m9_thread *t)
{
	move(t, groups_of(t));
}

void
census_remove(struct m9_thread *t)
{
	move(t, 0);
}

struct m9_thread *
census_first_waiter(enum wait_kind kind, const volatile void *channel)
{
	struct m9_thread *first = NULL;

	for (struct m9_thread *t = RB_ROOT(&queues); t != NULL;) {
		const int order = compare_channel(&t->wait, kind, channel);

		if (order == 0)
			first = t;
		t = order >= 0 ? RB_LEFT(t, in_queue) : RB_RIGHT(t, in_queue);
	}
	return first;
}

struct m9_thread *
census_next_waiter(struct m9_thread *t)
{
	struct m9_thread *next = RB_NEXT(sleep_queues, &queues, t);

	return next != NULL &&
		compare_channel(&next->wait, t->wait.kind, t->wait.channel) ==
		    0 ?
	    next :
	    NULL;
}

struct m9_thread *
census_first_deadline(void)
{
	return RB_MIN(deadlines, &deadlines);
}

bool
census_knows(const struct m9_thread *handle)
{
	return RB_FIND(handles, &handles,
		   (struct m9_thread *)(uintptr_t)handle) != NULL;
}
