/* Choosing one failing order of each kind, and making it fit to be read. */
#include <string.h>

#include "harness/sweep/jobs.h"
#include "harness/sweep/orders.h"
#include "host/memory.h"

#define EXAMPLES_MAX 64
#define SHIFT_MAX    2
#define TELL_TRIES   3 /* a program with threads of its own may not repeat */

/*
 * The first EXAMPLES_MAX are the examples, and the last is for trying cuts. The
 * trunk shares them with the server.
 */
static struct trial *examples;

void
examples_open(void)
{
	examples = host_map((EXAMPLES_MAX + 1) * sizeof(examples[0]), true);
}

static bool
has_hung(const struct trial *t)
{
	return t->first.by_failure && t->first.report.kind == M9_DEADLOCK;
}

/*
 * An order is the more convincing if it presumes nothing of the kernel lock;
 * then if it has few switches, of which a failure is one; then if few of them
 * are preemptions; and then if those come where a thread may sleep.
 */
static uint32_t
complexity(const struct trial *t)
{
	const struct story *story = &t->journal.story;
	uint32_t presumes = 0, awake = 0;

	for (unsigned i = 0; i < story->count; i++)
		if (story->scenes[i].preempts) {
			presumes |= story->scenes[i].presumed;
			awake += !story->scenes[i].sleeps;
		}
	return presumes << 24 |
	    (t->journal.taken.count + run_has_failure(&t->run)) << 16 |
	    t->journal.preemptions << 8 | awake;
}

static bool
is_simpler(const struct trial *a, const struct trial *b)
{
	return complexity(a) < complexity(b);
}

static void
copy(struct trial *to, const struct trial *from)
{
	to->run = from->run;
	to->run.trial = to;
	to->digest = from->digest;
	memcpy(to->test, from->test, sizeof(to->test));
	to->first = from->first;
	to->first.run = &to->run;
	memcpy(&to->journal, &from->journal,
	    offsetof(struct journal, alternatives));
}

bool
examples_add(const struct trial *t)
{
	size_t i = 0;

	while (i < EXAMPLES_MAX && examples[i].alike != 0 &&
	    examples[i].digest != t->digest)
		i++;
	if (i == EXAMPLES_MAX) {
		board->orders.untold++;
		return !has_hung(t);
	}
	if (examples[i].alike == 0 || is_simpler(t, &examples[i]))
		copy(&examples[i], t);
	examples[i].alike++;
	return !has_hung(t);
}

static bool
try(struct trial *t, const struct plan *plan, const struct run *root,
    run_starter *start)
{
	trial_prepare(t, plan, root);
	if (start(&t->run))
		return true;
	jobs_finish();
	return false;
}

/* Handlers are numbered as they come, so without one the later ones move up. */
static struct plan
plan_without(
    const struct order *order, unsigned first, unsigned count, unsigned shift)
{
	const uint32_t gone = order->switches[first].to;
	struct plan plan = { .strategy = &replay_strategy };

	for (unsigned i = 0; i < order->count; i++) {
		struct order_switch s = order->switches[i];

		if (i >= first && i < first + count)
			continue;
		if (i > first) {
			s.from -= s.from > gone + shift - 1 ? shift : 0;
			s.to -= s.to > gone + shift - 1 ? shift : 0;
		}
		plan.order.switches[plan.order.count++] = s;
	}
	return plan;
}

/* Leave out stretches of switches, ever shorter, while the finding stays. */
static bool
reduce(struct trial *e, run_starter *start)
{
	struct trial *cut = &examples[EXAMPLES_MAX];
	const struct order *order = &e->journal.taken;
	unsigned width = order->count / 2, first = 0, shift = 0;

	while (width != 0 && order->count > 1 && !jobs_interrupted()) {
		const struct plan plan =
		    plan_without(order, first, width, shift);

		if (try(cut, &plan, &e->run, start))
			return true;
		if (cut->digest == e->digest && is_simpler(cut, e)) {
			copy(e, cut);
			first = shift = 0;
		} else if (width > 2 || shift++ == SHIFT_MAX) {
			shift = 0;
			if (++first + width <= order->count)
				continue;
			first = 0;
			width = width > 2 ? width / 2 : width - 1;
		}
	}
	return false;
}

/* What the search saw is reported even if it cannot be seen again. */
static bool
tell(struct trial *e, run_starter *start)
{
	struct trial *seen = &examples[EXAMPLES_MAX];
	struct plan plan = plan_without(&e->journal.taken, 0, 0, 0);

	plan.tell = true;
	copy(seen, e);
	for (unsigned i = 0;
	     i < TELL_TRIES && !has_hung(seen) && !jobs_interrupted(); i++) {
		if (try(e, &plan, &seen->run, start))
			return true;
		if (e->digest != 0) {
			record_send(&e->first);
			return false;
		}
	}
	board->orders.unrepeated += !has_hung(seen) && !jobs_interrupted();
	copy(e, seen);
	record_send(&e->first);
	return false;
}

bool
examples_tell(run_starter *start)
{
	for (size_t i = 0; i < EXAMPLES_MAX && examples[i].alike != 0; i++)
		if ((!has_hung(&examples[i]) && reduce(&examples[i], start)) ||
		    tell(&examples[i], start))
			return true;
	return false;
}
