/*
 * A generational search, as in whitebox fuzzers.  A device that makes the
 * driver do something new becomes a lead, with a list of changes to try on it.
 * The lead that has got furthest goes first, but loses ground with each change
 * that it tries.  Nothing is random, and no limit is one of time, so the same
 * driver always gets the same device.
 */
#include <stdlib.h>
#include <string.h>

#include "cycle/change.h"
#include "cycle/crash.h"
#include "cycle/identify.h"
#include "cycle/probe.h"
#include "cycle/search.h"
#include "host/memory.h"

/* It gives up after this much with no progress, or TOTAL times that in all. */
#define PROBES_MAX 1500
#define COST_MAX   200000000
#define TOTAL	   4

/* After this many changes, a lead counts as half of what it was. */
#define PATIENCE 60

struct lead {
	struct description device;
	struct changes changes;
	uint64_t progress;
	uint64_t situation; /* what it was doing when it gave up */
	uint64_t tried;
};

struct search {
	const struct m9e_driver *driver;
	struct lead *leads;
	size_t lead_count;
	uint8_t *seen; /* by block: the bands that its count has been in */
	struct description best;
	uint64_t best_progress;
	uint64_t probes_at_best, cost_at_best;
	bool attached;
};

/* What it has acquired says more than blocks do, which a cleanup adds too. */
static uint64_t
progress_of(const struct outcome *o)
{
	const uint64_t requests = o->requests < 32 ? o->requests : 32;
	const uint64_t progress = o->blocks + 4 * requests + 1;

	if (o->attached && !o->died)
		return progress << 20;
	return o->matched && !o->greedy ? progress << 4 : progress;
}

static bool
is_novel(struct search *s)
{
	bool novel = false;

	for (size_t i = 0; i < course->outcome.blocks; i++) {
		const uint32_t block = course_order[i];
		const unsigned hits = course_hits[block];
		const uint8_t band = (uint8_t)(1U << (hits < 4	 ? hits :
						       hits < 16 ? 4 :
						       hits < 64 ? 5 :
								   6));

		novel |= (s->seen[block] & band) == 0;
		s->seen[block] |= band;
	}
	return novel;
}

static uint64_t
situation(void)
{
	const size_t count = course->outcome.blocks;
	uint64_t key = 0;

	for (size_t i = count > 24 ? count - 24 : 0; i < count; i++)
		key = key * 1000003 + course_order[i];
	return key;
}

/* It takes the device, which is then its own to free. */
static void
try_device(struct search *s, struct description *device)
{
	const struct outcome o =
	    probe(s->driver, device, GOAL_ATTACH, EVERY_PHASE);
	const uint64_t progress = progress_of(&o);
	struct lead *l;

	if (progress >= s->best_progress)
		probe_demand_supply();
	crash_note(device, MET_IN_SEARCH);
	if (progress > s->best_progress) {
		description_free(&s->best);
		s->best = description_copy(device);
		s->best_progress = progress;
		s->probes_at_best = probes_made;
		s->cost_at_best = probes_cost;
		s->attached = o.attached && !o.died;
	}
	if (!is_novel(s)) {
		description_free(device);
		return;
	}
	s->leads = host_grow(s->leads, s->lead_count + 1, sizeof(*l));
	l = &s->leads[s->lead_count++];
	*l = (struct lead){ .device = *device,
		.progress = progress,
		.situation = situation() };
	changes_suggest(&l->changes, device);
}

/* Its index, or lead_count if no lead has a change left. */
static size_t
best_lead(const struct search *s)
{
	size_t best = s->lead_count;
	uint64_t highest = 0;

	for (size_t i = 0; i < s->lead_count; i++) {
		const struct lead *l = &s->leads[i];
		const uint64_t worth =
		    l->progress * 1024 * PATIENCE / (PATIENCE + l->tried);

		if (l->changes.count != 0 && worth >= highest) {
			best = i;
			highest = worth;
		}
	}
	return best;
}

static bool
try_next_change(struct search *s)
{
	const size_t index = best_lead(s);
	struct description device;
	struct change c;
	struct lead *l;

	if (index == s->lead_count)
		return false;
	l = &s->leads[index];
	c = l->changes.at[--l->changes.count];
	if (!change_is_new(&c, l->situation))
		return true;
	l->tried++;
	device = change_apply(&c, &l->device);
	try_device(s, &device);
	changes_follow_up(&s->leads[index].changes, &c);
	return true;
}

static bool
has_hope(const struct search *s)
{
	return probes_made - s->probes_at_best < PROBES_MAX &&
	    probes_cost - s->cost_at_best < COST_MAX;
}

static bool
attaches(const struct search *s, const struct description *device)
{
	const struct outcome o = probe(s->driver, device, GOAL_ATTACH, 0);

	return o.attached && !o.died;
}

static void
drop_subsystem(struct search *s)
{
	const struct identity before = s->best.identity;

	memset(
	    &s->best.identity.bytes[ID_SUBVENDOR], 0, ID_BYTES - ID_SUBVENDOR);
	if (memcmp(&s->best.identity, &before, sizeof(before)) != 0 &&
	    !attaches(s, &s->best))
		s->best.identity = before;
}

/* Drop what was picked up on the way, and is not needed. */
static void
simplify(struct search *s)
{
	drop_subsystem(s);
	for (size_t i = s->best.answer_count; i-- > 0;) {
		struct description device = description_copy(&s->best);

		description_unanswer(&device, i);
		if (attaches(s, &device))
			description_unanswer(&s->best, i);
		description_free(&device);
	}
}

struct description
search_for_device(const struct m9e_driver *driver)
{
	struct search s = { .driver = driver,
		.seen = host_zalloc(course_block_limit()),
		.best = description_blank() };
	struct identity ids[IDENTITIES_MAX];
	const size_t count = identify(driver, ids);
	const uint64_t last_probe = probes_made + TOTAL * PROBES_MAX;

	for (size_t i = 0; i < count; i++) {
		struct description device = description_blank();

		device.identity = ids[i];
		try_device(&s, &device);
	}
	while (!s.attached && has_hope(&s) && probes_made < last_probe &&
	    probes_cost < TOTAL * COST_MAX && try_next_change(&s))
		continue;
	if (s.attached)
		simplify(&s);
	for (size_t i = 0; i < s.lead_count; i++) {
		description_free(&s.leads[i].device);
		changes_free(&s.leads[i].changes);
	}
	free(s.leads);
	free(s.seen);
	return s.best;
}
