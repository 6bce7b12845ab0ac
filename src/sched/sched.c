/* What the scheduler does at each thing that the thread layer tells it. */
#include <stdlib.h>
#include <unistd.h>

#include "host/giant.h"
#include "host/memory.h"
#include "report/trace.h"
#include "sched/offer.h"
#include "sched/sched.h"
#include "sched/turn.h"
#include "thread/lock.h"
#include "thread/wait.h"

/* A fork loses the threads of an earlier test, so they must shift no number. */
#define FIRST_ADOPTED 1000000

bool (*sched_peek)(const void *, size_t, uint64_t *);

static void
stop(struct m9_thread *t, enum stop why, const struct place *place)
{
	t->actor->stop = why;
	if (why == STOP_SPIN)
		turn_spin_ends(t->actor, true);
	turn_pass(t->actor, place);
	if (turn_holder != t->actor)
		turn_await(t);
	else if (turn_is_contested())
		turn_keep_watch();
}

static void
end_if_doomed(const struct m9_thread *t)
{
	if (t->doomed)
		thread_stop();
}

/* The newest lock that keeps a conflicting access from being made meanwhile. */
static const void *
guarding_lock(const struct m9_thread *t, bool write)
{
	for (unsigned i = t->held_count; i-- > 0;)
		if (t->held[i].exclusive ||
		    (!write && (t->held[i].lock->flags & M9E_LOCK_REREAD) == 0))
			return lock_address(t->held[i].lock);
	return NULL;
}

static void
point(struct m9_thread *t, enum m9e_point at, const volatile void *object,
    m9e_site site)
{
	struct actor *a = t->actor;
	struct place place = { .site = site };
	const enum stop why =
	    spin_pass(&a->spin, object, site, &place.repeated);

	if (at == M9E_AT_ACCESS)
		place.last_access = a->last_access;
	a->last_access = at == M9E_AT_ACCESS ? site : NULL;
	a->point = at;
	a->repeats = place.repeated;
	stop(t, why, &place);
	end_if_doomed(t);
}

void
sched_access(const void *address, size_t size, bool write, m9e_site site)
{
	const struct m9_thread *t;

	if (!scheduler_is_on() || giant_is_held())
		return;
	point_reached(M9E_AT_ACCESS, address, site);
	t = thread_enter();
	if (t->actor != NULL && !t->actor->repeats && turn_is_contested() &&
	    !turn_is_hushed && journal_wants_accesses()) {
		struct memory_access a = { .address = (uintptr_t)address,
			.site = site,
			.lock = guarding_lock(t, write),
			.by = t->actor->role.number,
			.size = size < sizeof(a.value) ? (uint8_t)size :
							 sizeof(a.value) };

		a.write = write || !sched_peek(address, a.size, &a.value);
		journal_access(&a);
	}
	giant_leave();
}

static void
yield(struct m9_thread *t, m9e_site site)
{
	struct place place = { .site = site };
	const enum stop why =
	    spin_pass(&t->actor->spin, NULL, site, &place.repeated);

	/* The kernel lock is given up even if this turns out to be a spin. */
	t->actor->stop = STOP_YIELD;
	if (why != STOP_POINT)
		turn_spin_ends(t->actor, true);
	stop(t, STOP_YIELD, &place);
	end_if_doomed(t);
}

static void
lock_kernel(struct m9_thread *t, m9e_site site)
{
	t->actor->point = M9E_AT_SLEEP;
	if (site != NULL || !runnable(t->actor))
		stop(t, STOP_POINT, &(struct place){ .site = site });
	end_if_doomed(t);
}

static void
block(struct m9_thread *t)
{
	struct actor *a = t->actor;

	if (t->out_of_turn)
		turn_await(t); /* It was asleep when the scheduler began. */
	else if (t->wait.deadline <= m9e_now())
		wait_end(t, WAIT_TIMED_OUT);
	else {
		if (t->wait.kind != WAIT_LOCK)
			spin_forget(&a->spin);
		a->last_access = NULL;
		stop(t, STOP_WAIT, &(struct place){ 0 });
	}
}

static void
name(struct m9_thread *t, void (*function)(void))
{
	if (!t->started || t->actor->role.function != NULL)
		return;
	t->actor->role.function = function;
	journal_name(&t->actor->role);
	role_trace(&t->actor->role, false);
}

static void
enlist(struct m9_thread *t, unsigned number)
{
	free(t->actor);
	t->actor = host_alloc(sizeof(*t->actor));
	*t->actor = (struct actor){ .thread = t,
		.role = { number, t->of_test ? "thread" : "kernel thread",
		    t->of_test ? M9E_HANDLER(t->fn) : NULL },
		.stop = STOP_NEW,
		.since = turn_stamp() };
	t->out_of_turn = true;
}

static void
thread_made(struct m9_thread *t)
{
	enlist(t, t->worker ? 0 : ++actors_numbered);
	t->spare = t->worker;
	t->parked = true;
}

static void
thread_ended(struct m9_thread *t)
{
	offers_abandon(t);
	t->spare = false;
	if (t->actor != turn_holder)
		return;
	t->actor->stop = STOP_END;
	turn_pass(t->actor, &(struct place){ 0 });
}

static void
outsider_seen(void)
{
	journal->outsiders = true;
}

void
sched_begin(const struct plan *plan, struct journal *j)
{
	static const struct scheduler one_at_a_time = { .point = point,
		.yield = yield,
		.lock_kernel = lock_kernel,
		.block = block,
		.await_turn = turn_await,
		.name = name,
		.thread_wanted = journal_expect_choices,
		.thread_made = thread_made,
		.thread_ended = thread_ended,
		.outsider_seen = outsider_seen,
		.work_scheduled = turn_keep_watch };
	struct m9_thread *self = thread_self(), *t;
	unsigned adopted = FIRST_ADOPTED;

	journal_begin(plan, j);
	actors_numbered = timers_hurried = timer_awaited = 0;
	LIST_FOREACH(t, &threads, link)
		if (t->started && !t->worker && !t->ended && t != self) {
			enlist(t, adopted++);
			t->actor->stop = STOP_WAIT;
			t->parked = true;
			pthread_cond_signal(&t->wakeup);
		}
	enlist(self, ++actors_numbered);
	self->actor->role = (struct role){ actors_numbered, NULL, NULL };
	self->actor->stop = STOP_POINT;
	self->actor->spin.tid = gettid();
	self->out_of_turn = false;
	turn_holder = self->actor;
	role_trace(&self->actor->role, true);
	__atomic_store_n(&scheduler, &one_at_a_time, __ATOMIC_RELAXED);
	attend(ATTEND_RACES, true);
	giant_broadcast();
}

void
sched_end(void)
{
	struct m9_thread *t;

	LIST_FOREACH(t, &threads, link) {
		free(t->actor);
		t->actor = NULL;
		t->out_of_turn = t->parked = false;
		pthread_cond_signal(&t->wakeup);
	}
	turn_holder = NULL;
	trace_turn(0);
	__atomic_store_n(&scheduler, NULL, __ATOMIC_RELAXED);
	attend(ATTEND_RACES, false);
}

void
sched_hush(bool on)
{
	turn_is_hushed = on;
}

void
sched_name(const char *sort)
{
	struct actor *a = thread_self()->actor;

	if (a == NULL)
		return;
	a->role = (struct role){ a->role.number, sort, NULL };
	journal_name(&a->role);
	role_trace(&a->role, false);
}

void
sched_forked(void)
{
	struct offer *o;

	if (scheduler == NULL)
		return;
	TAILQ_FOREACH(o, &offers, link)
		o->runner = NULL;
	if ((turn_holder = thread_self()->actor) != NULL)
		turn_holder->spin.tid = gettid();
}

void
sched_save(struct sched_progress *p)
{
	if (scheduler != NULL)
		*p = (struct sched_progress){ actors_numbered,
			thread_self()->actor->steps, journal->taken.count };
}

void
sched_restore(const struct sched_progress *p)
{
	if (scheduler == NULL)
		return;
	actors_numbered = p->numbered;
	thread_self()->actor->steps = p->steps;
	journal->taken.count = p->switches;
}
