#include <string.h>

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
			crash_note(&device, MET_IN_SEARCH);
			if (c->crash == NULL && o.attached)
				crash_note_survived(&device, MET_IN_SEARCH);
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

		if (!o.died) {
			crash_note_survived(device, MET_IN_SWEEP);
			return o;
		}
		probe_demand_supply();
		crash = crash_note(device, MET_IN_SEARCH);
		if (o.attached && detours != 0) {
			if (find_detour(driver, device, crash)) {
				detours--;
				continue;
			}
			/* Detours have replaced the course that shows it. */
			if (!(o = probe(driver, device, GOAL_ALL, 0)).died)
				return o;
		}
		crash_note(device, MET_ALWAYS);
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
		PHASE_INTERRUPTS, PHASE_TIMERS };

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

/* Return how many blocks it runs, or 0 if it goes wrong. */
static size_t
try_ioctl(const struct m9e_driver *driver, const struct description *from,
    const struct answer *call, size_t findings)
{
	struct description device = description_copy(from);
	struct outcome o;

	description_answer(&device, call);
	o = probe(driver, &device, GOAL_ALL, 1U << PHASE_OPEN);
	probe_demand_supply();
	crash_note(&device, MET_BY_IOCTL);
	crash_note_survived(&device, MET_BY_IOCTL);
	description_free(&device);
	return o.attached && !o.died && o.findings == findings ? o.blocks : 0;
}

/* Zeroes get past most checks of an argument; large numbers find their lack. */
bool
tune_ioctls(const struct m9e_driver *driver, struct description *device)
{
	const struct outcome o = course->outcome;
	uint32_t commands[COMMANDS_MAX];

	memcpy(commands, course->commands, sizeof(commands));
	for (size_t i = 0; i < o.commands && i < COMMANDS_MAX; i++) {
		const struct answer zeroes = { BANK_IOCTL, commands[i], 0, 0 };
		const struct answer large = { BANK_IOCTL, commands[i], 0,
			0x7f };
		const size_t with_zeroes =
		    try_ioctl(driver, device, &zeroes, o.findings);
		const size_t with_large =
		    try_ioctl(driver, device, &large, o.findings);

		if (with_zeroes != 0 || with_large != 0)
			description_answer(device,
			    with_large > with_zeroes ? &large : &zeroes);
	}
	return o.commands <= COMMANDS_MAX;
}
