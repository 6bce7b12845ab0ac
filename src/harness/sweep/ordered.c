/* Putting one run, or a replay, under the scheduler. */
#include "harness/sweep/state.h"
#include "heap/watch.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "thread/scheduler.h"

static struct plan own_plan = { .strategy = &replay_strategy };

static void
begin(const struct plan *plan, struct journal *j)
{
	giant_enter();
	journal_listener = run_depart;
	watch_listener = sched_access;
	sched_begin(plan, j != NULL ? j : host_map(sizeof(*j), false));
	giant_leave();
}

void
ordered_begin(void)
{
	struct trial *trial = this_run.run->trial;

	if (trial != NULL)
		begin(&trial->plan, &trial->journal);
	else
		begin(&own_plan, NULL);
}

void
ordered_replay(const struct order *order)
{
	own_plan.order = *order;
	begin(&own_plan, NULL);
}

void
ordered_check_replay(void)
{
	if (scheduler != NULL && journal->taken.count < own_plan.order.count &&
	    findings_open() == 0 && !this_run.replay_failed)
		host_stop("replay: only %u of the order's %u switches could be "
			  "made; the program or its options have changed "
			  "since the sweep",
		    journal->taken.count, own_plan.order.count);
}

void
ordered_end(void)
{
	if (scheduler != NULL)
		sched_end();
}
