/* Scheduling timers and tasks, cancelling them, and waiting for them. */
#include <stdlib.h>

#include "host/giant.h"
#include "host/memory.h"
#include "thread/clock.h"
#include "thread/idle.h"
#include "thread/scheduler.h"
#include "thread/stale.h"
#include "thread/wait.h"
#include "thread/work_state.h"

#define LARGE_INDEX 4096

static void work_freed(struct object *, const struct m9e_report *);
static bool work_describe(const struct object *, struct leftover *);

static const struct object_class work_objects = { work_freed, work_describe };
static uint64_t tickets;  /* [G] */
static size_t idle_count; /* [G] that are still among the objects */

struct work_tree works_pending;
struct work_list works_running;
unsigned work_latest_chain;

static int
compare(const struct work *a, const struct work *b)
{
	if (a->due != b->due)
		return a->due < b->due ? -1 : 1;
	return (a->ticket > b->ticket) - (a->ticket < b->ticket);
}

RB_GENERATE(work_tree, work, by_time, compare)

static bool
is_idle(const struct work *w)
{
	return !w->pending && w->runner == NULL;
}

static void
drop_idle(struct work *w)
{
	object_remove(&w->object);
	free(w);
	idle_count--;
}

static void
drop_all_idle(void)
{
	struct object *o = object_next(NULL, NULL, SIZE_MAX), *next;

	for (; idle_count != 0; o = next) {
		next = object_next(o, NULL, SIZE_MAX);
		if (o->class_of == &work_objects && is_idle((struct work *)o))
			drop_idle((struct work *)o);
	}
}

static struct work *
work_find(const void *subject)
{
	struct work *w = (struct work *)object_find(&work_objects, subject);

	if (w == NULL || !is_idle(w))
		return w;
	drop_idle(w);
	return NULL;
}

/*
 * Timers end in no order of address, and in a large index each removal would
 * miss the cache several times.  So those are left, and removed in one pass.
 */
void
work_changed(struct work *w)
{
	wait_wake(WAIT_WORK, NULL, M9E_ALL);
	if (!is_idle(w))
		return;
	if (w->object.class_of == NULL) {
		free(w);
		return;
	}
	idle_count++;
	if (object_count < LARGE_INDEX)
		drop_idle(w);
	else if (idle_count > object_count / 8 * 7)
		drop_all_idle();
}

bool
work_unqueue(struct work *w)
{
	const bool was_pending = w->pending;

	if (was_pending)
		RB_REMOVE(work_tree, &works_pending, w);
	w->pending = false;
	w->superseded = true;
	return was_pending;
}

/* Is it work that queues more, or a thread that work may just have woken? */
static bool
continues_chain(const struct m9_thread *t)
{
	const struct work *w;

	LIST_FOREACH(w, &works_running, in_progress)
		if (w->runner == t)
			return true;
	return t->started && idle_is_settling();
}

bool
m9e_work_schedule(void *subject, const struct m9e_work_spec *spec,
    uint64_t nanoseconds, m9e_site site)
{
	const struct m9_thread *t = thread_enter();
	bool was_pending = false;
	struct work *w;

	if ((w = work_find(subject)) == NULL &&
	    !object_in_freed_block(subject, spec->sort, site)) {
		w = host_zalloc(sizeof(*w));
		w->object.origin = origin_here(site);
		object_add(&w->object, &work_objects, subject);
	}
	if (w != NULL) {
		was_pending = work_unqueue(w);
		w->subject = subject;
		w->spec = *spec;
		w->due = clock_after(nanoseconds);
		w->scheduled_at = site;
		w->pending = true;
		w->ticket = tickets++;
		w->number = scheduler != NULL ? ++actors_numbered : 0;
		w->chain = nanoseconds == 0 && continues_chain(t) ?
		    work_latest_chain + 1 :
		    0;
		RB_INSERT(work_tree, &works_pending, w);
		/* Nothing starts before a worker ends or blocks. */
		if (!t->worker)
			giant_broadcast();
		if (spec->argument != NULL)
			stale_note_frame(subject);
		if (scheduler != NULL && t->actor == NULL)
			scheduler->work_scheduled();
	}
	giant_leave();
	switch_point_after(subject, site);
	return was_pending;
}

bool
m9e_work_cancel(const void *subject)
{
	bool was_pending = false;
	struct work *w;

	switch_point(M9E_AT_CALL, subject, M9E_CALLER);
	thread_enter();
	if ((w = work_find(subject)) != NULL) {
		was_pending = work_unqueue(w);
		work_changed(w);
	}
	giant_leave();
	return was_pending;
}

void
work_cancel_all(void)
{
	struct work *w;

	while ((w = RB_MIN(work_tree, &works_pending)) != NULL) {
		work_unqueue(w);
		work_changed(w);
	}
	drop_all_idle();
	work_latest_chain = 0;
}

/* A callback may free or initialise its own object, if it is not pending. */
static void
work_forget(struct work *w, struct m9e_report *r, const char *fate)
{
	const bool was_pending = work_unqueue(w);

	if (r != NULL) {
		m9e_sentence(r, "a pending %s was %s", w->spec.sort, fate);
		m9e_note(r, "scheduled", w->scheduled_at);
	}
	object_remove(&w->object);
	work_changed(w);
	if (was_pending && r != NULL)
		m9e_raise(r);
}

static void
work_freed(struct object *o, const struct m9e_report *block)
{
	const struct work *w = (const struct work *)o;
	struct m9e_report r;

	if (is_idle(w)) {
		drop_idle((struct work *)o);
		return;
	}
	if (block != NULL) {
		r = *block;
		r.kind = M9_USE_AFTER_FREE;
		if (!w->pending && !(w->awaits_lock && w->superseded) &&
		    stale_handler_goes_on(w->runner)) {
			m9e_sentence(&r,
			    "a %s was freed while its handler was running on "
			    "another thread; wait for the handler first",
			    w->running_as.sort);
			m9e_note(&r, "scheduled", w->scheduled_at);
			m9e_raise(&r);
		}
	}
	work_forget((struct work *)o, block != NULL ? &r : NULL,
	    "freed, and would have run from freed memory");
}

static bool
work_describe(const struct object *o, struct leftover *left)
{
	const struct work *w = (const struct work *)o;

	left->sort = w->spec.sort;
	left->state = w->pending ? LEFT_PENDING : LEFT_RUNNING;
	left->latest = w->scheduled_at;
	left->argument_of = w->spec.argument;
	return w->pending || (w->runner != NULL && w->runner != thread_self());
}

const struct m9_thread *
work_runner_within(const void *start, size_t size)
{
	const struct work *w;

	LIST_FOREACH(w, &works_running, in_progress)
		if (w->object.class_of != NULL && w->runner != thread_self() &&
		    (uintptr_t)w->subject - (uintptr_t)start < size)
			return w->runner;
	return NULL;
}

void
m9e_work_init(const void *subject, m9e_site site)
{
	struct m9e_report r = {
		.kind = M9_LOCK_MISUSE, .address = subject, .site = site
	};
	struct work *w;

	thread_enter();
	if ((w = work_find(subject)) != NULL && w->pending)
		work_forget(w, &r,
		    "initialised again, which corrupts the kernel's queue");
	giant_leave();
}

struct m9e_work_status
m9e_work_status(const void *subject)
{
	const struct m9_thread *t = thread_enter();
	const struct work *w = work_find(subject);
	struct m9e_work_status status = { 0 };

	if (w != NULL)
		status = (struct m9e_work_status){ .pending = w->pending,
			.running = w->runner != NULL,
			.running_here = w->runner == t,
			.superseded = w->runner != NULL && w->superseded,
			.due = w->due,
			.queue = w->spec.queue,
			.scheduled_at = w->scheduled_at };
	giant_leave();
	return status;
}

bool
m9e_work_lock(const void *lock, unsigned how, m9e_site site)
{
	const struct m9_thread *t = thread_enter();
	struct work *w = LIST_FIRST(&works_running);
	bool wanted;

	while (w->runner != t)
		w = LIST_NEXT(w, in_progress);
	w->awaits_lock = true;
	giant_leave();
	m9e_lock_acquire(lock, how, site);
	giant_enter();
	w->awaits_lock = false;
	wanted = !w->superseded;
	giant_leave();
	return wanted;
}

const struct work *
work_running_on(const void *queue)
{
	const struct work *w;

	LIST_FOREACH(w, &works_running, in_progress)
		if (w->running_as.queue == queue)
			return w;
	return NULL;
}

static bool
queue_has_due(const void *queue)
{
	struct work *w;

	RB_FOREACH(w, work_tree, &works_pending)
		if (!work_has_fallen_due(w) || w->spec.queue == queue)
			return work_has_fallen_due(w);
	return false;
}

unsigned
m9e_work_queued(const void *queue)
{
	unsigned count = 0;
	struct work *w;

	thread_enter();
	RB_FOREACH(w, work_tree, &works_pending)
		count += w->spec.queue == queue;
	giant_leave();
	return count;
}

/* The obstacle is what must finish first, if that is known. */
static void
await_change(const struct work *obstacle, m9e_site site)
{
	if (obstacle != NULL && obstacle->runner == thread_self()) {
		struct m9e_report r = { .kind = M9_DEADLOCK,
			.fatal = true,
			.site = site,
			.verb = "waiting" };

		m9e_sentence(&r, "a %s waits for itself to finish",
		    obstacle->running_as.sort);
		m9e_note(&r, "scheduled", obstacle->scheduled_at);
		m9e_raise(&r);
	}
	wait_prepare(WAIT_WORK, NULL);
	wait_or_report(M9E_FOREVER, "a timer or task to finish", site);
}

void
m9e_work_wait(const void *subject, bool flush, m9e_site site)
{
	const struct work *w;

	thread_enter();
	while ((w = work_find(subject)) != NULL &&
	    (w->runner != NULL || (flush && work_has_fallen_due(w))))
		await_change(w, site);
	giant_leave();
}

void
m9e_work_flush_queue(const void *queue, m9e_site site)
{
	thread_enter();
	while (work_running_on(queue) != NULL || queue_has_due(queue))
		await_change(work_running_on(queue), site);
	giant_leave();
}
