#include "harness/sweep/digest.h"

static struct mark
mark_of(const struct record *r)
{
	struct mark m = { .kind = r->report.kind };

	for (size_t i = 0; i < M9E_COUNT(m.places) && !r->by_failure; i++)
		if (r->stacks[i].depth != 0)
			m.places[i] = r->stacks[i].frames[0];
	return m;
}

/* With no whole stack, a place in the simulator could stand for any caller. */
static bool
is_like(const struct mark *m, const struct mark *usual)
{
	for (size_t i = 0; i < M9E_COUNT(m->places); i++)
		if (m->places[i] != usual->places[i] &&
		    !host_in_simulator(m->places[i]))
			return false;
	return m->kind == usual->kind;
}

static bool
is_usual(const struct mark *m)
{
	for (size_t i = 0; i < board->usual_count; i++)
		if (is_like(m, &board->usual[i]))
			return true;
	return false;
}

static void
note_in_trial(struct trial *t, const struct record *r, const struct mark *m)
{
	const bool suppressed = r->standing == FINDING_SUPPRESSED;

	/* A finding is reason enough for the way that its run ended. */
	if (t->digest != 0 &&
	    (t->first.standing != FINDING_SUPPRESSED || suppressed ||
		(r->by_failure && r->report.kind != M9_DEADLOCK)))
		return;
	t->first = *r;
	t->digest = scramble(scramble(m->kind + (uintptr_t)m->places[0]) +
			(uintptr_t)m->places[1] + suppressed) |
	    1;
}

bool
digest_lets_through(const struct record *r)
{
	struct trial *t = r->run->trial;
	const struct mark m = mark_of(r);

	if (r->sort == RECORD_FINDING && !is_usual(&m)) {
		if (t != NULL)
			note_in_trial(t, r, &m);
		else if (r->run == &board->baseline &&
		    board->usual_count < M9E_COUNT(board->usual))
			board->usual[board->usual_count++] = m;
	}
	return t == NULL || r->sort == RECORD_LIMIT;
}
