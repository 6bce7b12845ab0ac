/* For people: how one order went, and which orders were tried. */
#include <string.h>

#include "harness/sweep/summary.h"
#include "host/symbols.h"
#include "sched/role.h"

#define MARGIN	   "               "
#define SCENES_MAX 10 /* beyond that, only the switches that were chosen */

/* The bundled headers have inline functions, which no user has written. */
static bool
is_ours(const struct host_symbol *s)
{
	return s->function != NULL &&
	    (strncmp(s->function, "atomic_", 7) == 0 ||
		strncmp(s->function, "m9k_", 4) == 0 || symbol_is_glue(s));
}

static const struct host_symbol *
place_of(const struct scene *scene)
{
	const struct host_symbol *in_library = NULL;

	for (size_t i = 0; i < scene->depth; i++) {
		if (host_in_simulator(scene->frames[i]))
			continue;
		for (const struct host_symbol *s =
			 host_symbol(scene->frames[i]);
		     s != NULL; s = s->inlined_in)
			if (!is_ours(s) && !s->in_library)
				return s;
			else if (!is_ours(s) && in_library == NULL)
				in_library = s;
	}
	return in_library;
}

static const char *
verb_of(const struct scene *scene, const struct host_symbol *place)
{
	static const char *const waits[] = { [WAIT_MEMORY] =
						 "sleeps for memory",
		[WAIT_HELD] = "is held by a rule",
		[WAIT_LOCK] = "waits for a lock",
		[WAIT_SLEEP] = "sleeps",
		[WAIT_WORK] = "waits for a handler",
		[WAIT_JOIN] = "waits for a thread",
		[WAIT_WATCH] = "waits for sleepers",
		[WAIT_SETTLE] = "waits for the others" };

	switch (scene->stop) {
	case STOP_POINT:
		return !scene->preempts ? "waits for the kernel lock" :
		    scene->sleeps	? "may sleep" :
					  "is";
	case STOP_LOOP:
		return "loops";
	case STOP_YIELD:
		return "yields";
	case STOP_SPIN:
		return "spins";
	case STOP_WAIT:
		return scene->wait == WAIT_SETTLE && place == NULL ?
		    "ends" :
		    waits[scene->wait];
	default:
		return "ends";
	}
}

/* A dialect waits for a queue by putting a task of its own on it. */
static bool
is_plumbing(const struct role *role)
{
	return role->sort != NULL && strcmp(role->sort, "barrier") == 0;
}

static void
add_scene(struct m9e_text *t, const struct scene *scene)
{
	const bool overtaken = scene->stop == STOP_POINT && scene->preempts;
	const struct host_symbol *place =
	    scene->stop != STOP_END ? place_of(scene) : NULL;

	m9e_append(t, MARGIN);
	role_name(t, &scene->from);
	if (overtaken && place == NULL)
		m9e_append(t, "%s is",
		    scene->sleeps || scene->from.function == NULL ?
			"" :
			" has only just begun, and");
	else if (overtaken && !scene->sleeps) {
		m9e_append(t, ", at ");
		symbol_name(t, place);
		m9e_append(t, ", is");
	} else {
		m9e_append(t, " %s%s", verb_of(scene, place),
		    place != NULL ? " at " : "");
		if (place != NULL)
			symbol_name(t, place);
		m9e_append(t, overtaken ? ", and is" : "; ");
	}
	m9e_append(t, "%s", overtaken ? " overtaken by " : "");
	role_name(t, &scene->to);
	m9e_append(t, "%s\n",
	    overtaken	      ? "" :
		scene->begins ? " begins" :
				" goes on");
}

void
summary_print_story(struct m9e_text *t, const struct cause *c)
{
	const struct trial *trial = c->record.run->trial;
	const struct story *story;
	bool presumed = false, skipping = false;

	if (trial == NULL || trial->journal.taken.count == 0)
		return;
	story = &trial->journal.story;
	m9e_append(t, "    %-10s %u preemption%s (%zu order%s this way)\n",
	    "order", trial->journal.preemptions,
	    plural(trial->journal.preemptions), c->orders,
	    c->orders == 1 ? " fails" : "s fail");
	for (unsigned i = 0; i < story->count; i++) {
		const struct scene *scene = &story->scenes[i];
		const bool shown = story->count <= SCENES_MAX ||
		    scene->chosen || (i + 1 == story->count && !story->cut);

		if (!scene->chosen &&
		    (is_plumbing(&scene->from) || is_plumbing(&scene->to)))
			continue;
		if (shown)
			add_scene(t, scene);
		else if (!skipping)
			m9e_append(t, MARGIN "...\n");
		skipping = !shown;
		presumed |= scene->presumed && scene->preempts;
	}
	if (story->cut && !skipping)
		m9e_append(t, MARGIN "...\n");
	if (trial->test[0] != '\0' && !run_has_failure(&trial->run))
		m9e_append(t, "    %-10s %s\n", "in test", trial->test);
	for (size_t i = 0; i < c->other_symptoms.count; i++)
		m9e_append(
		    t, "    %-10s %s\n", "or else", c->other_symptoms.at[i]);
	if (presumed)
		m9e_append(t,
		    "    %-10s if the kernel calls this code with its kernel "
		    "lock held, take that lock in the test\n",
		    "note");
}

static bool
is_same_role(const struct role *a, const struct role *b)
{
	return a->sort == b->sort && a->function == b->function;
}

static bool
part_alike(const struct trial *a, const struct trial *b)
{
	const struct scene *x = &a->journal.story.scenes[0];
	const struct scene *y = &b->journal.story.scenes[0];

	return a->journal.story.count != 0 && b->journal.story.count != 0 &&
	    x->preempts && y->preempts && place_of(x) == place_of(y) &&
	    is_same_role(&x->from, &y->from) && is_same_role(&x->to, &y->to);
}

/*
 * One race has many ends.  They part from the default order at one place, or
 * all come of one free that was too early.
 */
bool
story_absorbs(struct cause *c, const struct cause *other)
{
	const struct run *a = c->record.run, *b = other->record.run;
	const struct m9e_report *r = &other->record.report;
	const m9e_site site = r->site != NULL ? r->site : r->allocated;
	struct m9e_text line = { 0 };

	if (a->trial == NULL || b->trial == NULL ||
	    run_failure(a) != run_failure(b) ||
	    !(part_alike(a->trial, b->trial) ||
		(r->freed != NULL && r->freed == c->record.report.freed)))
		return false;
	m9e_append(&line, "%s", m9_kind_name(r->kind));
	if (site != NULL) {
		m9e_append(
		    &line, r->site != NULL ? " at " : " of a block from ");
		site_name(&line, site);
	}
	words_add_once(&c->other_symptoms, line.bytes);
	text_free(&line);
	c->orders += other->orders;
	return true;
}

size_t
summary_orders(void)
{
	const struct order_tally *o = &board->orders;
	const size_t count = o->plain.exhaustive + o->plain.sampled;

	/* With no choice anywhere, each failure has only run again. */
	if (count == 1 && o->failing.exhaustive <= o->failing.roots &&
	    o->failing.sampled == 0)
		return 1;
	return count + o->failing.exhaustive + o->failing.sampled;
}

static void
add_search(struct m9e_text *t, const struct search_tally *s)
{
	if (s->all)
		m9e_append(
		    t, "all %zu order%s", s->exhaustive, plural(s->exhaustive));
	else if (s->complete == PREEMPTIONS_MAX)
		m9e_append(t, "all %zu orders with up to %d preemptions",
		    s->exhaustive, s->complete);
	else if (s->complete >= 0)
		m9e_append(t,
		    "%zu of the simplest orders, among them all with %s",
		    s->exhaustive,
		    s->complete == 0 ? "no preemption" : "up to 1 preemption");
	else
		m9e_append(t, "%zu of the simplest orders", s->exhaustive);
	if (s->sampled != 0)
		m9e_append(t, ", then %zu by PCT with seed %ju", s->sampled,
		    (uintmax_t)settings.seed);
	m9e_append(t, "\n");
}

static void
add_count(
    struct m9e_text *t, const char *margin, size_t count, const char *what)
{
	if (count != 0)
		m9e_append(t, "%s%zu order%s %s\n", margin, count,
		    plural(count), what);
}

void
summary_print_orders(struct m9e_text *t, const char *margin)
{
	const struct order_tally *o = &board->orders;

	if (summary_orders() <= 1 && o->plain.all) {
		m9e_append(t,
		    "%snothing to race: at no point could a second thread, "
		    "timer, task or interrupt run\n",
		    margin);
	} else {
		m9e_append(t, "%swith no failure: ", margin);
		add_search(t, &o->plain);
		if (o->failing.roots != 0) {
			m9e_append(t, "%swith a failure: ", margin);
			add_search(t, &o->failing);
		}
		m9e_append(t,
		    "%sone thread ran at a time; weak memory ordering is not "
		    "modelled\n",
		    margin);
	}
}

void
summary_print_order_caveats(struct m9e_text *t, const char *margin)
{
	const struct order_tally *o = &board->orders;

	add_count(t, margin, o->unjudged,
	    "ended at a failed assertion or without a check for leaks");
	add_count(t, margin, o->stalled,
	    "had a thread that spun or blocked outside the simulator, and "
	    "that then ran beside the others");
	add_count(t, margin, o->untold,
	    "failed in yet other ways; fix the findings above, and sweep "
	    "again");
	add_count(t, margin, o->unrepeated,
	    "failed once but not when run again; the program does not repeat "
	    "itself");
	if (o->outsiders)
		m9e_append(t,
		    "%sthe test's own pthreads ran freely, so their orders "
		    "were "
		    "not searched; start them with m9_thread_start()\n",
		    margin);
	if (o->timed_out || o->too_slow)
		m9e_append(t, "%sthe search was given up, since %s\n", margin,
		    o->timed_out ?
			"an order did not end within sweep_timeout" :
			"such orders are slow; wait by sleeping, or poll with "
			"the kernel's atomic operations");
}
