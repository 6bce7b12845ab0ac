/* Choosing which timer or task runs next, and running it. */
#include "host/giant.h"
#include "report/remark.h"
#include "thread/context.h"
#include "thread/idle.h"
#include "thread/scheduler.h"
#include "thread/work_state.h"

#define LIST_DEPTH 64 /* of work_list(), when it is not thorough */

#define CACHE_LINE 64

uint64_t work_begun;

uint64_t
work_next_due(void)
{
	struct work key = { .due = m9e_now(), .ticket = UINT64_MAX };
	const struct work *w = RB_NFIND(work_tree, &works_pending, &key);

	return w != NULL ? w->due : M9E_FOREVER;
}

static struct work *
first_runnable(bool even_if_parked)
{
	struct work *w;

	RB_FOREACH(w, work_tree, &works_pending) {
		if (!work_has_fallen_due(w))
			break;
		if (w->runner == NULL &&
		    (even_if_parked || w->chain < CHAIN_MAX) &&
		    (w->spec.queue == NULL ||
			work_running_on(w->spec.queue) == NULL))
			return w;
	}
	return NULL;
}

bool
work_is_due(void)
{
	return first_runnable(true) != NULL;
}

bool
work_may_start(void)
{
	return first_runnable(false) != NULL;
}

bool
work_unpark(bool passed_over)
{
	bool any = false;
	struct work *w;

	RB_FOREACH(w, work_tree, &works_pending) {
		if (!work_has_fallen_due(w))
			break;
		if (w->chain < CHAIN_MAX)
			continue;
		w->chain = CHAIN_MAX - CHAIN_MORE;
		any = true;
		if (passed_over)
			remark(REMARK_LIMIT,
			    "work has queued more work %d times in a row, last "
			    "a %s at %s; that is the limit, so the test went "
			    "on with it pending",
			    CHAIN_MAX, w->spec.sort,
			    m9e_where(w->scheduled_at));
	}
	return any;
}

/* Timers fall due in no order of memory, so each would begin with misses. */
static void
prefetch_after(struct work *w)
{
	const char *next = (char *)RB_NEXT(work_tree, &works_pending, w);

	for (size_t at = 0; next != NULL && at < sizeof(*w); at += CACHE_LINE)
		__builtin_prefetch(next + at);
}

static void
work_begin(struct work *w, const struct m9_thread *runner)
{
	prefetch_after(w);
	work_unqueue(w);
	w->superseded = w->awaits_lock = false;
	w->running_as = w->spec;
	w->runner = runner;
	work_latest_chain = w->chain;
	work_begun++;
	LIST_INSERT_HEAD(&works_running, w, in_progress);
}

static void
work_end(struct work *w)
{
	LIST_REMOVE(w, in_progress);
	w->runner = NULL;
	work_changed(w);
}

void
work_abandon(const struct m9_thread *t)
{
	struct work *w, *next;

	LIST_FOREACH_SAFE(w, &works_running, in_progress, next)
		if (w->runner == t)
			work_end(w);
}

void
work_call(const struct work *w, m9e_site site)
{
	const struct m9e_work_spec spec = w->running_as;
	const struct m9_thread *runner = w->runner;
	void *subject = w->subject;
	const unsigned held = giant_drop();

	context_run(spec.level, spec.run, subject, site);
	giant_retake(held);
	work_abandon(runner);
}

/* A thread for each would make a long queue a hundred times as slow. */
static void
worker_main(void *first)
{
	const struct m9_thread *t = thread_enter();
	struct work *w;

	work_call(first, NULL);
	while (idle_wants_work() && (w = first_runnable(false)) != NULL) {
		work_begin(w, t);
		work_call(w, NULL);
	}
	giant_leave();
}

bool
work_start_due(void)
{
	struct work *w = scheduler == NULL ? first_runnable(false) : NULL;

	if (w != NULL)
		work_begin(w, thread_start(worker_main, w, THREAD_WORKER));
	return w != NULL;
}

void
work_run_due_timers(m9e_site site)
{
	const struct m9_thread *t = thread_self();
	struct work *w;

	if (scheduler != NULL || t->started || m9e_constrained() ||
	    m9e_context.ipl != 0)
		return;
	while ((w = first_runnable(false)) != NULL &&
	    w->spec.level != M9E_PROCESS) {
		work_begin(w, t);
		work_call(w, site);
	}
}

/* Work with the same answer runs in turn.  Softclock is a queue of its own. */
static const void *
line_of(const struct work *w, const struct m9e_work_spec *spec)
{
	static const char softclock;

	if (spec->queue != NULL)
		return spec->queue;
	return spec->level == M9E_SOFTCLOCK ? (const void *)&softclock : w;
}

static bool
line_is_busy(const void *line)
{
	const struct work *w;

	LIST_FOREACH(w, &works_running, in_progress)
		if (line_of(w, &w->running_as) == line)
			return true;
	return false;
}

static bool
line_is_listed(const void *line, const struct work_view *list, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (line_of(list[i].work, list[i].spec) == line)
			return true;
	return false;
}

static bool
is_free_to_run(const struct work *w)
{
	return w->runner == NULL && w->chain < CHAIN_MAX;
}

static struct work_view
view(struct work *w)
{
	/* It was scheduled before the scheduler began. */
	if (w->number == 0)
		w->number = ++actors_numbered;
	return (struct work_view){ w, &w->spec, w->number, w->due };
}

size_t
work_list(struct work_view *list, size_t max, bool thorough)
{
	size_t count = 0, seen = 0;
	struct work *w;

	RB_FOREACH(w, work_tree, &works_pending) {
		const void *line = line_of(w, &w->spec);
		const bool due = work_has_fallen_due(w);

		if (count == max ||
		    (seen++ >= LIST_DEPTH && !(thorough && due)))
			break;
		if (is_free_to_run(w) && !line_is_busy(line) &&
		    !(due && line_is_listed(line, list, count)))
			list[count++] = view(w);
	}
	return count;
}

bool
work_leads_to(struct work *first, unsigned number)
{
	struct work *w = first;

	while (w != NULL && work_has_fallen_due(w) && w->number != number)
		w = RB_NEXT(work_tree, &works_pending, w);
	return w != NULL && work_has_fallen_due(w) &&
	    line_of(w, &w->spec) == line_of(first, &first->spec);
}

int
work_ipl(const struct m9e_work_spec *spec)
{
	return spec->ipl != 0 ? spec->ipl : context_ipl(spec->level);
}

struct work_view
work_assign(struct work *wanted, const struct m9_thread *runner)
{
	const void *line = line_of(wanted, &wanted->spec);
	struct work *w = RB_MIN(work_tree, &works_pending);

	while (!is_free_to_run(w) || line_of(w, &w->spec) != line)
		w = RB_NEXT(work_tree, &works_pending, w);
	work_begin(w, runner);
	return view(w);
}
