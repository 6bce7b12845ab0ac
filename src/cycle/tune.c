#include "cycle/change.h"
#include "cycle/crash.h"
#include "cycle/probe.h"
#include "cycle/tune.h"

#define PROBES_TO_SURVIVE 120
#define PROBES_FOR_PHASE  40
#define COST_MAX	  40000000

/* One crash may hide the next, but not without end. */
#define DETOURS_MAX 8

/* A hill climb from a device, by the reads of some phases. */
struct climb {
	const struct m9e_driver *driver;
	struct description *device;
	enum goal goal;
	unsigned focus;
	unsigned probes;
	struct outcome now;
	const struct crash *crash; /* to get round, or NULL */
};

/*
 * Making open fail would get round any crash in close.  So the block that
 * crashed must still run, unless running it was the mistake.
 */
static bool
gets_round(const struct climb *c, const struct outcome *o)
{
	const struct m9e_report *r = &c->crash->record.report;

	if (o->died &&
	    (o->blocks <= c->now.blocks || o->last_block == c->now.last_block))
		return false;
	return r->kind == M9_PANIC || report_is_stop(r, true) ||
	    c->now.phase == PHASE_INTERRUPTS ||
	    course_hits[c->now.last_block] != 0;
}

/* A finding that a change brings is the change's, so that is no gain. */
static bool
is_better(const struct climb *c, const struct outcome *o)
{
	if (!o->attached)
		return false;
	if (c->crash != NULL)
		return gets_round(c, o);
	return !o->died && o->findings == c->now.findings &&
	    o->blocks > c->now.blocks;
}

/* Return whether the device was changed. */
static bool
climb(struct climb *c)
{
	static uint64_t climbs;
	struct changes changes = { 0 };
	const uint64_t most = probes_cost + COST_MAX;
	bool changed = false;

	climbs++;
	c->now = probe(c->driver, c->device, c->goal, c->focus);
	changes_suggest(&changes, c->device);
	while (changes.count != 0 && c->probes != 0 && probes_cost < most &&
	    !(changed && c->crash != NULL)) {
		const struct change change = changes.at[--changes.count];
		struct description device;
		struct outcome o;

		if ((change.sort != CHANGE_REGISTER && c->crash == NULL) ||
		    !change_is_new(&change, climbs))
			continue;
		c->probes--;
		device = change_apply(&change, c->device);
		o = probe(c->driver, &device, c->goal, c->focus);
		if (is_better(c, &o)) {
			description_free(c->device);
			*c->device = device;
			c->now = o;
			changed = true;
			changes_suggest(&changes, &device);
		} else {
			if (o.died)
				crash_note(&device);
			description_free(&device);
		}
		changes_follow_up(&changes, &change);
	}
	changes_free(&changes);
	return changed;
}

static bool
find_detour(const struct m9e_driver *driver, struct description *device,
    const struct crash *crash)
{
	struct climb c = { driver, device, GOAL_ALL, EVERY_PHASE,
		PROBES_TO_SURVIVE, .crash = crash };

	return course->outcome.reads != 0 &&
	    report_may_be_from_register(&crash->record.report) && climb(&c);
}

struct outcome
tune_to_survive(const struct m9e_driver *driver, struct description *device,
    bool may_search)
{
	unsigned detours = may_search ? DETOURS_MAX : 0;

	for (;;) {
		struct outcome o = probe(driver, device, GOAL_ALL, 0);
		struct crash *crash;

		if (!o.died)
			return o;
		probe_demand_supply();
		crash = crash_note(device);
		if (o.attached && detours != 0) {
			if (find_detour(driver, device, crash)) {
				detours--;
				continue;
			}
			/* A crash is confirmed from the course that shows it.
			 */
			if (!(o = probe(driver, device, GOAL_ALL, 0)).died)
				return o;
			crash = crash_note(device);
		}
		crash_confirm(crash, device);
		if (o.phase == PHASE_ATTACH ||
		    (device->skipped & 1U << o.phase) != 0)
			return o;
		device->skipped |= 1U << o.phase;
	}
}

void
tune_for_coverage(const struct m9e_driver *driver, struct description *device)
{
	static const enum phase phases[] = { PHASE_HOOKS, PHASE_OPEN,
		PHASE_INTERRUPTS };

	for (size_t i = 0; i < M9E_COUNT(phases); i++) {
		struct climb c = { .driver = driver,
			.device = device,
			.goal = GOAL_DETACH,
			.focus = 1U << phases[i],
			.probes = PROBES_FOR_PHASE };

		if ((device->skipped & c.focus) == 0)
			climb(&c);
	}
}
