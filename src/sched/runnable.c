/*
 * Which orders the kernel allows.
 *
 * The machine has a processor for each thread and handler, so whatever is
 * MPSAFE may run at any time.  Of those that need the kernel lock only one
 * runs, until it sleeps; but an interrupt above its spl may borrow the lock,
 * and then keeps it to the end.  The driver's own locks, Giant, epochs and SMR
 * need no rule here: whoever waits for them is blocked.
 */
#include "sched/actor.h"
#include "sched/offer.h"
#include "thread/context.h"
#include "thread/lock.h"
#include "thread/wait.h"

/* A timer that arms itself again would otherwise make a run endless. */
#define HURRIED_MAX 4
#define TIMERS_MAX  4 /* listed at a time, of those that are not yet due */

/* The default choice is the first of the lowest class. */
enum class {
	CLASS_SELF,
	CLASS_NEXT_TIMER, /* on the way to timer_awaited */
	CLASS_OVERTAKEN,  /* the latest first, as after an interrupt */
	CLASS_THREAD,
	CLASS_IN_LINE, /* due work, and threads that gave way */
	CLASS_SELF_SPINNING,
	CLASS_NOBODY,
	CLASS_OPTIONAL /* interrupts, and timers that are not yet due */
};

#define CLASS_SHIFT 56
#define STAMP_MAX   ((UINT64_C(1) << CLASS_SHIFT) - 1)

unsigned timers_hurried, timer_awaited;

bool
actor_lock_is_presumed(const struct actor *a)
{
	return a->thread->kernel_lock == M9E_KERNEL_PRESUMED &&
	    !a->thread->relies_on_kernel_lock;
}

static bool
spins_on_lock(const struct m9_thread *t)
{
	const struct lock *l;

	return t->wait.kind == WAIT_LOCK &&
	    (l = lock_find((const void *)(uintptr_t)t->wait.channel)) != NULL &&
	    (l->flags & M9E_LOCK_SPIN) != 0;
}

/*
 * Code that a test calls may or may not expect the kernel lock.  It is taken to
 * hold it, except where it uses locks or atomics of its own at spl0.
 */
static bool
holds_kernel_lock(const struct actor *a)
{
	const struct m9_thread *t = a->thread;

	if (t->kernel_lock == M9E_KERNEL_UNLOCKED || t->ended)
		return false;
	switch (a->stop) {
	case STOP_POINT:
	case STOP_LOOP:
		return a->point != M9E_AT_SLEEP &&
		    !(a->point == M9E_AT_LOCK && actor_lock_is_presumed(a) &&
			t->context->ipl == 0);
	case STOP_SPIN:
		return t->kernel_lock == M9E_KERNEL_LOCKED;
	case STOP_WAIT:
		return t->kernel_lock == M9E_KERNEL_LOCKED && spins_on_lock(t);
	default:
		return false;
	}
}

/* Could something that this spl blocks take or borrow the kernel lock now? */
static bool
kernel_lock_admits(const struct actor *self, int ipl, bool presumed)
{
	const struct m9_thread *t;

	LIST_FOREACH(t, &threads, link) {
		const struct actor *a = t->actor;

		if (a == NULL || a == self || !holds_kernel_lock(a))
			continue;
		/* It may be waiting for the very thread that is presumed. */
		if (presumed && a->stop == STOP_WAIT && a->ipl == 0)
			continue;
		if (ipl <= t->context->ipl || ipl <= a->ipl)
			return false;
	}
	return true;
}

bool
runnable(const struct actor *a)
{
	const struct m9_thread *t = a->thread;

	if (t->ended || t->spare || t->doomed || wait_is_blocked(t))
		return false;
	return t->kernel_lock == M9E_KERNEL_UNLOCKED ||
	    kernel_lock_admits(
		a, a->ipl, t->kernel_lock == M9E_KERNEL_PRESUMED);
}

/* All threads seem to be on one processor, whose data a pinned one may use. */
static bool
is_pinned(const struct m9_thread *t)
{
	for (unsigned i = 0; i < t->held_count; i++)
		if ((t->held[i].lock->flags & M9E_LOCK_PINS) != 0)
			return true;
	return t->context->critical != 0;
}

static void
add(struct runnables *list, enum class class, uint64_t stamp, unsigned number,
    struct runnable r)
{
	size_t i = list->count;

	r.rank = (uint64_t) class << CLASS_SHIFT | stamp;
	list->others |= class > CLASS_SELF && class < CLASS_SELF_SPINNING;
	if (i == CANDIDATES_MAX) {
		list->cut = true;
		if (list->at[--i].rank <= r.rank)
			return;
	} else
		list->count++;
	for (; i != 0 && list->at[i - 1].rank > r.rank; i--) {
		list->at[i] = list->at[i - 1];
		list->candidates[i] = list->candidates[i - 1];
	}
	list->at[i] = r;
	list->candidates[i] =
	    (struct candidate){ number, class == CLASS_OPTIONAL };
}

static void
add_actor(struct runnables *list, struct actor *a)
{
	const bool gave_way = a->stop >= STOP_LOOP && a->stop <= STOP_SPIN;
	const struct runnable r = { .actor = a };

	if (a->overtaken && !gave_way)
		add(list, CLASS_OVERTAKEN, STAMP_MAX - a->since, a->role.number,
		    r);
	else
		add(list, gave_way ? CLASS_IN_LINE : CLASS_THREAD, a->since,
		    a->role.number, r);
}

/*
 * Starting a timer early moves the clock.  That must not cut short a wait of
 * the test's, nor go beyond the time that the test is advancing to.
 */
static uint64_t
hurry_limit(void)
{
	uint64_t limit = M9E_FOREVER;
	const struct m9_thread *t;

	if (timers_hurried == HURRIED_MAX)
		return 0;
	LIST_FOREACH(t, &threads, link) {
		if (!t->wait.active || (t->started && !t->of_test))
			continue;
		if (t->wait.kind == WAIT_SETTLE && !t->started)
			return 0;
		if (t->wait.deadline < limit)
			limit = t->wait.deadline;
	}
	return limit;
}

static bool
work_is_admitted(const struct m9e_work_spec *spec)
{
	return spec->locking == M9E_WORK_MPSAFE ||
	    kernel_lock_admits(NULL, work_ipl(spec), false);
}

static void
add_work(struct runnables *list, const struct actor *self, bool optional)
{
	const bool thorough = self->stop != STOP_POINT;
	const bool goes_on =
	    self->stop == STOP_END && self->work != NULL && timer_awaited != 0;
	struct work_view views[CANDIDATES_MAX];
	const size_t count = work_list(views, M9E_COUNT(views), thorough);
	const uint64_t limit = count != 0 && optional ? hurry_limit() : 0;
	unsigned timers = 0;

	list->contested |= count != 0;
	for (size_t i = 0; i < count; i++) {
		const struct work_view *v = &views[i];
		const struct runnable r = { .work = v->work, .due = v->due };

		if (!work_is_admitted(v->spec))
			continue;
		if (v->due <= m9e_now() && goes_on &&
		    work_leads_to(v->work, timer_awaited))
			add(list, CLASS_NEXT_TIMER, 0, v->number, r);
		else if (v->due <= m9e_now())
			add(list, CLASS_IN_LINE,
			    (uint64_t)v->number << STAMP_SHIFT, v->number, r);
		else if (v->due < limit && timers++ < TIMERS_MAX)
			add(list, CLASS_OPTIONAL, v->number, v->number, r);
		else
			list->cut |= v->due < limit;
	}
}

static void
add_interrupts(struct runnables *list)
{
	struct offer *o;

	TAILQ_FOREACH(o, &offers, link) {
		list->contested = true;
		if (offer_is_open(o) &&
		    (!o->spec.kernel_lock ||
			kernel_lock_admits(NULL, offer_ipl(o), false)))
			add(list, CLASS_OPTIONAL, offer_number(o),
			    offer_number(o), (struct runnable){ .offer = o });
	}
}

void
runnable_list(struct actor *self, struct runnables *list)
{
	const bool goes_on = self->stop <= STOP_SPIN && runnable(self);
	bool optional = !threads_booting;
	const struct m9_thread *t;

	list->count = 0;
	list->contested = list->cut = list->others = false;
	if (goes_on && self->stop == STOP_POINT) {
		add(list, CLASS_SELF, 0, self->role.number,
		    (struct runnable){ .actor = self });
		if (is_pinned(self->thread))
			return;
	}
	LIST_FOREACH(t, &threads, link) {
		if (t->actor == NULL || t->ended || t->spare)
			continue;
		optional &= t->context == NULL || !t->context->cold;
		list->contested |= t->actor != self;
		if ((t->actor != self || self->stop > STOP_SPIN) &&
		    runnable(t->actor))
			add_actor(list, t->actor);
	}
	add_work(list, self, optional);
	if (optional)
		add_interrupts(list);
	if (goes_on && self->stop != STOP_POINT && !list->others)
		add(list, CLASS_SELF_SPINNING, 0, self->role.number,
		    (struct runnable){ .actor = self });
	else if (!goes_on && !list->others && list->count != 0)
		add(list, CLASS_NOBODY, 0, 0, (struct runnable){ 0 });
	for (size_t i = 1; i < list->count; i++)
		list->candidates[i].preempts |=
		    list->at[0].actor == self && self->stop == STOP_POINT;
}
