#include <stdlib.h>

#include "host/frame.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "thread/census.h"
#include "thread/object.h"
#include "thread/stale.h"
#include "thread/wait.h"
#include "thread/work.h"

/*
 * How long a handler may take to return.  Its own CPU time is what counts,
 * since the host may be busy; real time ends the wait if it sleeps in libc.
 */
#define GRACE_CPU  (10 * M9_MSEC)
#define GRACE_REAL (2 * M9_SEC)

/* A stack frame that work has been scheduled in.  All [G]. */
struct noted_frame {
	LIST_ENTRY(noted_frame) link;
	struct host_frame frame;
	const struct m9_thread *thread;
	uint64_t serial; /* work that is newer lies in a later frame */
};

static LIST_HEAD(, noted_frame) frames; /* [G] */

static size_t
frame_size(const struct host_frame *f)
{
	return (size_t)(f->end - f->start);
}

void
stale_note_frame(const void *subject)
{
	struct host_frame frame;
	struct noted_frame *n;

	if (settings.checks != CHECKS_STRICT ||
	    !host_frame_holding(subject, &frame))
		return;
	LIST_FOREACH(n, &frames, link)
		if (host_frames_match(&n->frame, &frame))
			break;
	if (n == NULL) {
		stale_check_frames();
		n = host_alloc(sizeof(*n));
		LIST_INSERT_HEAD(&frames, n, link);
	}
	n->frame = frame;
	n->thread = thread_self();
	n->serial = origin_serial;
}

/* Only its own thread can walk a stack, and does before it lets work run. */
static bool
has_returned(const struct noted_frame *n)
{
	const struct m9_thread *t;

	if (n->thread == thread_self())
		return host_frame_has_returned(&n->frame);
	LIST_FOREACH(t, &threads, link)
		if (t == n->thread)
			return t->ended;
	return true;
}

static void
report_work_in(const struct noted_frame *n)
{
	struct object *o = NULL;
	struct leftover l;

	while (
	    (o = object_next(o, n->frame.start, frame_size(&n->frame))) != NULL)
		if (o->origin.serial <= n->serial && object_describe(o, &l) &&
		    l.state == LEFT_PENDING) {
			struct m9e_report r = { .kind = M9_USE_AFTER_FREE,
				.address = l.address,
				.site = l.latest,
				.verb = "scheduled" };

			m9e_sentence(&r,
			    "a %s on the stack was still pending when the "
			    "function that held it returned",
			    l.sort);
			m9e_work_cancel(l.address);
			report_post_mortem(&r);
			o = NULL;
		}
}

void
stale_check_frames(void)
{
	struct noted_frame *n, *next;

	LIST_FOREACH_SAFE(n, &frames, link, next)
		if (has_returned(n)) {
			report_work_in(n);
			LIST_REMOVE(n, link);
			free(n);
		}
}

void
stale_reset(void)
{
	struct noted_frame *n, *next;

	LIST_FOREACH_SAFE(n, &frames, link, next)
		free(n);
	LIST_INIT(&frames);
}

bool
stale_await_handlers(const void *start, size_t size)
{
	const struct m9_thread *t = work_runner_within(start, size);
	const struct m9_thread *const first = t;
	uint64_t began, cpu_before;

	if (t == NULL || wait_is_blocked(t) || t->actor != NULL ||
	    settings.checks != CHECKS_STRICT)
		return false;
	began = host_now();
	cpu_before = host_thread_cpu(t->id);
	do {
		giant_wait(100 * M9_USEC);
		t = work_runner_within(start, size);
	} while (t != NULL && !wait_is_blocked(t) &&
	    (t != first || host_thread_cpu(t->id) - cpu_before < GRACE_CPU) &&
	    host_now() - began < GRACE_REAL);
	return true;
}

/* One that a scheduler has stopped halfway may have done with its object. */
bool
stale_handler_goes_on(const struct m9_thread *runner)
{
	return runner != NULL && runner != thread_self() &&
	    (runner->actor == NULL || runner->before_handler ||
		(wait_is_blocked(runner) && runner->wait.kind != WAIT_LOCK));
}

static void
condvar_freed(struct object *o, const struct m9e_report *block)
{
	const bool in_use = block != NULL &&
	    census_first_waiter(WAIT_SLEEP, o->address) != NULL;
	const m9e_site waiting = o->origin.site;
	struct m9e_report r;

	object_remove(o);
	free(o);
	if (!in_use)
		return;
	r = *block;
	r.kind = M9_USE_AFTER_FREE;
	m9e_sentence(
	    &r, "a condition variable was freed while a thread waits on it");
	m9e_note(&r, "waiting", waiting);
	m9e_raise(&r);
}

void
m9e_condvar_waiting(const void *condvar, m9e_site site)
{
	static const struct object_class condvars = { .freed = condvar_freed };
	struct object *o;

	thread_enter();
	if ((o = object_find(&condvars, condvar)) == NULL) {
		o = host_zalloc(sizeof(*o));
		object_add(o, &condvars, condvar);
	}
	o->origin.site = site;
	giant_leave();
}
