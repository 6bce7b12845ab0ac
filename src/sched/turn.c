/*
 * Only the holder of the turn runs.  Every other thread is parked on a condvar
 * of its own, and wakes now and then to see that the holder has not stalled.
 */
#include <unistd.h>

#include "host/giant.h"
#include "host/process.h"
#include "sched/journal.h"
#include "sched/offer.h"
#include "sched/turn.h"
#include "thread/clock.h"
#include "thread/idle.h"
#include "thread/wait.h"

#define IDLE_NAP (100 * M9_USEC) /* doubles up to SPIN_LOOK_INTERVAL */

struct actor *turn_holder;
bool turn_is_hushed;

/* While nobody has the turn: who had it last, and since when. */
static struct actor *vacated;
static uint64_t vacated_at;

static bool contested;

uint64_t
turn_stamp(void)
{
	static uint32_t stamps;

	return (uint64_t)actors_numbered << STAMP_SHIFT |
	    (++stamps & ((1U << STAMP_SHIFT) - 1));
}

bool
turn_is_contested(void)
{
	return contested;
}

static void
worker_main(void *unused)
{
	struct m9_thread *t = thread_enter();
	struct actor *a;

	(void)unused;
	while ((a = t->actor) != NULL) {
		if (a->work != NULL)
			work_call(a->work, NULL);
		else
			offer_call(a->offer);
		/* It may have lost its turn by spinning, or its actor. */
		m9e_enter();
		giant_leave();
		if ((a = t->actor) == NULL)
			break;
		t->spare = true;
		t->kernel_lock = M9E_KERNEL_UNLOCKED;
		thread_changed(t);
		a->stop = STOP_END;
		turn_pass(a, &(struct place){ 0 });
		turn_await(t);
		if (t->doomed)
			break;
	}
	giant_leave();
}

/* A worker that has just finished is the cheapest, since it is running. */
static struct m9_thread *
spare_worker(struct m9_thread *caller)
{
	struct m9_thread *t;

	if (caller->spare)
		return caller;
	LIST_FOREACH(t, &threads, link)
		if (t->spare && !t->doomed && !t->ended)
			return t;
	return thread_start(worker_main, NULL, THREAD_WORKER);
}

void
turn_keep_watch(void)
{
	const struct m9_thread *t;

	LIST_FOREACH(t, &threads, link)
		if (t->parked && !t->doomed)
			return;
	thread_start(worker_main, NULL, THREAD_WORKER);
}

static struct actor *
begin_handler(const struct runnable *r, unsigned number)
{
	struct m9_thread *t = spare_worker(thread_self());
	struct actor *a = t->actor;
	bool locked;

	*a = (struct actor){
		.thread = t, .stop = STOP_NEW, .spin.tid = a->spin.tid
	};
	if (r->work != NULL) {
		struct work_view v;

		if (r->due > m9e_now()) {
			timers_hurried++;
			timer_awaited = number;
		}
		clock_set(r->due);
		v = work_assign(r->work, t);
		if (v.number == timer_awaited)
			timer_awaited = 0;
		a->work = v.work;
		a->role = (struct role){ v.number, v.spec->sort, NULL };
		a->ipl = work_ipl(v.spec);
		locked = v.spec->locking == M9E_WORK_LOCKED;
	} else {
		a->offer = r->offer;
		a->role = (struct role){ offer_number(r->offer),
			"interrupt handler", r->offer->spec.function };
		a->ipl = offer_ipl(r->offer);
		locked = r->offer->spec.kernel_lock;
		offer_assign(r->offer, t);
	}
	t->kernel_lock = locked ? M9E_KERNEL_LOCKED : M9E_KERNEL_UNLOCKED;
	t->spare = false;
	thread_changed(t);
	return a;
}

/* Do what the kernel does while threads wait.  False if there was nothing. */
static bool
idle(bool nobody_can_run)
{
	struct m9_thread *t;

	scheduler_is_idle = nobody_can_run;
	LIST_FOREACH(t, &threads, link)
		if (t->actor != NULL && wait_is_blocked(t) && idle_step(t))
			break;
	scheduler_is_idle = false;
	return t != NULL;
}

static void
switch_to(struct actor *from, const struct place *place,
    const struct runnables *list, size_t chosen)
{
	const struct runnable *r = &list->at[chosen];
	struct scene scene = { .from = from->role,
		.stop = from->stop,
		.wait = from->thread->wait.kind,
		.chosen = chosen != 0,
		.preempts = list->candidates[chosen].preempts,
		.sleeps = from->point == M9E_AT_SLEEP,
		.presumed = from->point == M9E_AT_LOCK &&
		    actor_lock_is_presumed(from) };
	const bool own_stack = from->thread == thread_self();
	struct actor *to = r->actor;

	if (to != from) {
		from->overtaken = scene.preempts;
		from->since = turn_stamp();
		if (to == NULL)
			to = begin_handler(r, list->candidates[chosen].number);
		scene.to = to->role;
		scene.begins = to->stop == STOP_NEW;
		scene.presumed &=
		    to->thread->kernel_lock != M9E_KERNEL_UNLOCKED;
		journal_switch(&scene, place->site, own_stack);
		role_trace(&to->role, true);
		if (to->thread != thread_self())
			pthread_cond_signal(&to->thread->wakeup);
	}
	to->overtaken = false;
	to->thread->out_of_turn &= to->thread->parked;
	turn_holder = to;
}

static void
vacate(struct actor *from)
{
	/* One that has ended may be freed, or be given another job. */
	static struct m9_thread gone = { .ended = true };
	static struct actor ended;
	struct m9_thread *t;

	vacated_at = host_now();
	if (turn_holder == NULL)
		return;
	turn_holder = NULL;
	vacated = from;
	if (from->stop == STOP_END) {
		ended = *from;
		ended.thread = &gone;
		vacated = &ended;
	}
	LIST_FOREACH(t, &threads, link)
		if (t->parked)
			pthread_cond_signal(&t->wakeup);
}

void
turn_pass(struct actor *from, const struct place *place)
{
	struct choice c = { .from = from->role.number,
		.stop = from->stop,
		.repeated = place->repeated,
		.site = place->site,
		.last_access = place->last_access };
	bool counted = turn_holder == NULL;
	struct runnables list;
	size_t chosen;

	for (;; counted = true) {
		runnable_list(from, &list);
		if (turn_is_hushed && list.count > 1)
			list.count = 1;
		contested = list.contested;
		journal->cut |= list.cut && !turn_is_hushed;
		/* How often we come round again depends on the host. */
		from->steps += !counted || list.count > 1;
		c.step = from->steps;
		c.count = list.count;
		c.candidates = list.candidates;
		chosen = list.count > 1 ? journal_choose(&c) : 0;
		if (list.count != 0 && list.candidates[chosen].number != 0)
			break;
		if (!idle(true)) {
			from->steps -= list.count > 1;
			vacate(from);
			return;
		}
	}
	switch_to(from, place, &list, chosen);
}

bool
turn_spin_ends(struct actor *a, bool time_passes)
{
	struct runnables list;

	runnable_list(a, &list);
	if (list.others || idle(false))
		return true;
	if (!time_passes || clock_next_event() == M9E_FOREVER)
		return false;
	clock_set(clock_next_event());
	return true;
}

static bool
outsiders_exist(void)
{
	const struct m9_thread *t;
	unsigned actors = 0;

	LIST_FOREACH(t, &threads, link)
		actors += t->actor != NULL && !t->ended;
	return host_threads() > actors;
}

/* The holder goes on running, but waits for its turn when it next calls in. */
static void
look_at_holder(void)
{
	struct actor *a = turn_holder;
	struct m9_thread *t = a->thread;
	const enum stop before = a->stop;
	enum stall stall;

	if (t->parked || t->wait.blocked ||
	    (stall = spin_look(&a->spin, t, a->steps)) == STALL_NONE)
		return;
	a->stop = STOP_SPIN;
	if (!turn_spin_ends(a, stall == STALL_SPINNING || !outsiders_exist())) {
		a->stop = before;
		return;
	}
	journal->stalled = true;
	t->out_of_turn = true;
	turn_pass(a, &(struct place){ .repeated = true });
	/* Once others have run, one in a system call need not be watched anew.
	 */
	if (stall == STALL_BLOCKED)
		a->spin.steps = a->steps;
}

/* A thread that takes no part may have ended a wait, or may itself have ended.
 */
static void
look_around(void)
{
	const uint64_t spent = host_now() - vacated_at;
	struct m9_thread *t;

	LIST_FOREACH(t, &threads, link)
		if (t->actor != NULL && wait_is_blocked(t))
			wait_count(&t->wait, spent, SPIN_LOOK_INTERVAL);
	turn_pass(vacated, &(struct place){ 0 });
}

static bool
must_wait(const struct m9_thread *t)
{
	return t->actor != NULL && t->actor != turn_holder && !t->doomed;
}

static uint64_t
look_interval(void)
{
	const struct m9_thread *t;
	uint64_t parked = 0;

	LIST_FOREACH(t, &threads, link)
		parked += t->parked;
	return SPIN_LOOK_INTERVAL * (parked / 4 + 1);
}

void
turn_await(struct m9_thread *t)
{
	uint64_t nap = IDLE_NAP;

	if (t->actor != NULL && t->actor->spin.tid == 0)
		t->actor->spin.tid = gettid();
	t->parked = true;
	while (must_wait(t)) {
		const bool was_idle = turn_holder == NULL;

		giant_wait_on(&t->wakeup, was_idle ? nap : look_interval());
		if (!must_wait(t))
			break;
		if (turn_holder != NULL) {
			look_at_holder();
			continue;
		}
		look_around();
		if (nap < SPIN_LOOK_INTERVAL)
			nap *= 2;
	}
	t->parked = t->out_of_turn = false;
}
