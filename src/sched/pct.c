/*
 * Probabilistic concurrency testing, after Burckhardt, Kothari, Musuvathi and
 * Nagarakatte.  Each thread and handler has a random priority, and the highest
 * runs.  At a few random steps, whoever is running drops below all others.
 */
#include "sched/sharing.h"
#include "sched/strategy.h"

#define DROPS_MAX 4

static unsigned choices;		/* so far, in this run */
static unsigned dropped[DROPS_MAX + 1]; /* who; the latest is the lowest */
static unsigned drops;

static uint64_t
draw(const struct plan *plan, uint64_t stream, uint64_t n)
{
	return scramble(plan->seed + scramble(stream << 32 | n));
}

static uint64_t
priority(const struct plan *plan, unsigned number)
{
	for (unsigned i = drops; i-- > 0;)
		if (dropped[i] == number)
			return DROPS_MAX - i;
	return draw(plan, 1, number) | UINT64_C(1) << 63;
}

static bool
drops_here(const struct plan *plan)
{
	const uint64_t count = 1 + draw(plan, 2, 0) % DROPS_MAX;

	for (unsigned i = 0; i < count; i++)
		if (draw(plan, 3, i) % plan->length == choices)
			return true;
	return false;
}

static size_t
choose(const struct plan *plan, const struct choice *c)
{
	size_t best = 0;

	/* Priorities would starve whoever a loop is waiting for. */
	if (c->repeated || (c->stop != STOP_POINT && c->stop < STOP_WAIT))
		return 0;
	if (c->last_access != NULL && !sharing_has(c->last_access))
		return 0;
	if (drops_here(plan))
		dropped[drops++] = c->from;
	choices++;
	for (size_t i = 1; i < c->count; i++)
		if (priority(plan, c->candidates[i].number) >
		    priority(plan, c->candidates[best].number))
			best = i;
	return best;
}

void
pct_plan(struct plan *plan, uint64_t n, unsigned length)
{
	static const struct strategy pct = { choose };

	*plan = (struct plan){ .strategy = &pct,
		.seed = scramble(scramble(settings.seed) + n),
		.length = length != 0 ? length : 1 };
}
