/*
 * Some of a kernel's functions panic by design when memory is short, as
 * OpenBSD's ifmedia_add() does, and a few leak.  If the failure and its result
 * both lie inside one call of the tree's code, the driver had no say.
 */
#include "cycle/excuse.h"
#include "host/library.h"
#include "host/stack.h"

static m9e_site
place_of(const struct cause *c)
{
	const struct m9e_report *r = &c->record.report;

	return r->kind == M9_LEAK ? r->allocated : r->site;
}

/* Has the same stack made a request before?  Then this is a loop's later turn.
 */
static bool
is_repeated(const struct run *run)
{
	for (const struct point *p = board->points; p < run->point; p++)
		if (site_from_frames(p->stack.frames, p->stack.depth) ==
		    run_failure(run))
			return true;
	return false;
}

/* Was the request made beneath this call of the tree, if only by a callback? */
static bool
is_beneath(m9e_site request, const void *call)
{
	const void *frames[HOST_STACK_MAX];
	const size_t count = site_frames(request, frames);

	for (size_t i = 1; i < count; i++)
		if (frames[i] == call && host_in_library(frames[i - 1]))
			return true;
	return false;
}

/* What the driver's loop got on its earlier turns is the driver's to free. */
static bool
is_within_one_call(const struct cause *c)
{
	const m9e_site failed = run_failure(c->record.run);

	if (failed == NULL)
		return false;
	if (c->record.report.kind == M9_LEAK)
		return is_beneath(failed, site_own(place_of(c))) &&
		    !is_repeated(c->record.run);
	return host_in_library(site_top(failed)) &&
	    site_own(failed) == site_own(place_of(c));
}

/* In "from" mode the request that panics is a later one than the run names. */
static bool
panics_by_design(const struct cause *c)
{
	return c->record.report.kind == M9_PANIC &&
	    c->record.run->library_call == site_own(place_of(c));
}

/* The call that met the failure could not say so, and a later one crashed. */
static bool
follows_a_hidden_failure(const struct cause *c)
{
	const m9e_site failed = run_failure(c->record.run);
	struct trail trail;
	size_t own;

	if (c->record.report.kind != M9_FAULT || failed == NULL ||
	    !host_in_library(site_top(failed)))
		return false;
	site_trail(failed, &trail);
	own = trail_own(&trail);
	return own != 0 && trail.frames[own - 1]->returns_nothing;
}

static bool
is_library_leak(const struct cause *c)
{
	return c->record.report.kind == M9_LEAK &&
	    host_in_library(site_top(place_of(c)));
}

bool
cause_repeats(const struct summary *s, size_t index)
{
	const struct cause *c = s->causes[index];

	for (size_t i = 0; i < index && is_library_leak(c); i++)
		if (is_library_leak(s->causes[i]) &&
		    !is_within_one_call(s->causes[i]) &&
		    site_own(place_of(s->causes[i])) == site_own(place_of(c)))
			return true;
	return false;
}

bool
cause_is_excused(const struct cause *c, struct m9e_text *t)
{
	const void *top = site_top(place_of(c));

	if (top == NULL || !host_in_library(top) ||
	    (!is_within_one_call(c) && !panics_by_design(c) &&
		!follows_a_hidden_failure(c)))
		return false;
	m9e_append(t,
	    "the kernel's own code has a %s when a request fails, at ",
	    m9_kind_name(c->record.report.kind));
	symbol_name(t, host_symbol(top));
	m9e_append(t, "; that is not counted");
	return true;
}
