#include "harness/sweep/jobs.h"
#include "harness/sweep/orders.h"
#include "host/checker.h"
#include "host/memory.h"
#include "host/threads.h"
#include "sched/exhaustive.h"

/*
 * Trials are taken in as they were started, and never more than this far
 * behind. So the search is the same however many jobs there are, and whichever
 * ends first.
 */
#define WINDOW 16

/* A stall takes real time, so a search that meets so many is given up. */
#define STALLS_MAX 200

struct search {
	struct search_tally *tally;
	size_t budget;
	unsigned root_count;
	const struct run **roots; /* whose failures are repeated */
	size_t started, taken_in;
};

static struct trial *trials; /* WINDOW of them */

void
trial_prepare(struct trial *t, const struct plan *plan, const struct run *root)
{
	t->run = (struct run){
		.point = root->point, .mode = root->mode, .trial = t
	};
	t->searching = !plan->tell;
	t->digest = 0;
	t->plan = *plan;
	/* A run that ends before its scheduler begins leaves these unset. */
	t->journal.taken.count = t->journal.story.count = 0;
	t->journal.alternative_count = t->journal.access_count = 0;
}

static bool
is_over(void)
{
	return jobs_interrupted() || board->orders.timed_out ||
	    board->orders.too_slow;
}

static void
take_in(struct search *s)
{
	const struct trial *t = &trials[s->taken_in++ % WINDOW];
	struct order_tally *tally = &board->orders;
	bool fails;

	jobs_await(&t->run);
	if (!t->run.done)
		return;
	/* A default order has been judged already. */
	fails = t->digest != 0 && t->journal.taken.count != 0;
	if (t->plan.survey) {
		s->tally->exhaustive++;
		exhaustive_learn(&t->plan, &t->journal, !fails || !t->run.died);
	} else
		s->tally->sampled++;
	if (fails)
		tally->timed_out |= !examples_add(t);
	else if (t->journal.taken.count != 0)
		tally->unjudged += t->run.cut_short || !t->run.checked;
	tally->outsiders |= t->journal.outsiders;
	tally->stalled += t->journal.stalled;
	tally->too_slow = tally->stalled >= STALLS_MAX;
}

static bool
launch(struct search *s, const struct plan *plan, run_starter *start)
{
	struct trial *t = &trials[s->started++ % WINDOW];

	trial_prepare(t, plan, s->roots[plan->root]);
	return start(&t->run);
}

static void
take_in_all(struct search *s)
{
	while (s->taken_in < s->started)
		take_in(s);
}

/* A quarter of the budget is kept for PCT, unless it would let this finish. */
static bool
may_go_on(const struct search *s)
{
	return s->started < s->budget - s->budget / 4 ||
	    (s->started < s->budget &&
		exhaustive_state().left <= s->budget - s->started);
}

static bool
search_exhaustively(struct search *s, run_starter *start)
{
	struct plan plan;

	exhaustive_begin(s->root_count, s->budget);
	while (!is_over()) {
		if (s->started - s->taken_in < WINDOW && may_go_on(s) &&
		    exhaustive_next(&plan)) {
			if (launch(s, &plan, start))
				return true;
		} else if (s->taken_in < s->started)
			take_in(s);
		else
			break;
	}
	take_in_all(s);
	return false;
}

static bool
search(struct search *s, run_starter *start)
{
	struct exhaustive_state state;
	struct plan plan;

	/* A sanitizer has its own idea of what a thread needs. */
	if ((attention & ATTEND_CHECKER) == 0 && checker_threads() == 0)
		host_threads_prepare();
	if (search_exhaustively(s, start))
		return true;
	state = exhaustive_state();
	s->tally->complete = jobs_interrupted() ? -1 : state.complete;
	s->tally->all = state.left + state.beyond == 0 && !jobs_interrupted();
	/* A few orders that are left do not take the whole budget to find. */
	for (size_t n = 0; s->started < s->budget && !is_over() &&
	     (state.left != 0 || n < state.beyond);
	     n++) {
		if (s->started - s->taken_in == WINDOW)
			take_in(s);
		pct_plan(&plan, n, state.length);
		plan.root = (unsigned)(n % s->root_count);
		if (launch(s, &plan, start))
			return true;
	}
	take_in_all(s);
	return false;
}

/* A run that fails in the default order has been reported already. */
static void
list_failures(struct search *s)
{
	s->roots = host_zalloc((board->run_count + 1) * sizeof(struct run *));
	for (size_t i = 0; i < board->run_count; i++) {
		const struct run *run = &board->runs[i];

		if (run->failed != NULL && !run->failing && !run->died &&
		    !run->cut_short)
			s->roots[s->root_count++] = run;
	}
}

bool
orders_search_plain(run_starter *start)
{
	static const struct run *baseline;
	static struct search plain;

	baseline = &board->baseline;
	board->orders.plain =
	    (struct search_tally){ .roots = 1, .complete = -1 };
	plain = (struct search){ .tally = &board->orders.plain,
		.budget = settings.race_orders -
		    (board->orders.failing.roots != 0 ?
			    settings.race_orders / 4 :
			    0),
		.root_count = 1,
		.roots = &baseline };
	if (search(&plain, start))
		return true;
	board->orders.plain_done = true;
	return false;
}

bool
orders_search(run_starter *start)
{
	static struct search failing;
	struct order_tally *tally = &board->orders;

	trials = host_map(WINDOW * sizeof(trials[0]), true);
	examples_open();
	list_failures(&failing);
	failing.tally = &tally->failing;
	tally->failing.roots = failing.root_count;
	tally->failing.complete = -1;
	board->trunk_has_orders = true;
	if (settings.sweep_share && start(&board->trunk))
		return true;
	jobs_finish();
	if (!tally->plain_done && !is_over() && orders_search_plain(start))
		return true;
	failing.budget = settings.race_orders - tally->plain.exhaustive -
	    tally->plain.sampled;
	if (failing.root_count != 0 && !is_over() && search(&failing, start))
		return true;
	return examples_tell(start);
}
