/* Putting one run, or a replay, under the scheduler. */
#include <signal.h>
#include <string.h>

#include "harness/fresh.h"
#include "harness/sweep/jobs.h"
#include "harness/sweep/orders.h"
#include "harness/sweep/state.h"
#include "heap/damage.h"
#include "heap/watch.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "thread/scheduler.h"

static struct plan own_plan = { .strategy = &replay_strategy };

/* Outside the heap an address may be a wild one, and a checker would mind. */
static bool
peek(const void *p, size_t size, uint64_t *value)
{
	struct ref ref;

	if ((attention & ATTEND_CHECKER) != 0 || !arena_find(p, &ref) ||
	    block_room(&ref, p) < size)
		return false;
	memcpy(value, p, size);
	return true;
}

static void
begin(const struct plan *plan, struct journal *j)
{
	giant_enter();
	journal_listener = run_depart;
	sched_peek = peek;
	watch_listener = sched_access;
	sched_begin(plan, j != NULL ? j : host_map(sizeof(*j), false));
	giant_leave();
}

static bool
fork_trial(struct run *run)
{
	if (!jobs_fork(run))
		return false;
	run_become(run);
	journal_begin(&run->trial->plan, &run->trial->journal);
	return true;
}

/* A fork copies one thread, but a worker with nothing to do is no loss. */
static bool
is_alone(void)
{
	const struct m9_thread *t;
	unsigned spare = 0;

	LIST_FOREACH(t, &threads, link)
		if (t->spare)
			spare++;
		else if (t != thread_self())
			return false;
	return !thread_self()->started && host_threads() == 1 + spare;
}

/*
 * All orders are the same up to here, so the trunk forks them if it can.  It
 * cannot from a fresh test's copy, which would not go on to the later tests.
 */
static void
branch(void)
{
	if (!is_alone() || (fresh_is_inside() && !board->of_scenario) ||
	    !signal_has_default_action(SIGCHLD) ||
	    host_descriptors() != failures.descriptors ||
	    !orders_search_plain(fork_trial))
		trunk_end();
}

void
ordered_begin(void)
{
	struct trial *trial = this_run.run->trial;

	if (trial != NULL)
		begin(&trial->plan, &trial->journal);
	else
		begin(&own_plan, NULL);
	if (this_run.role == ROLE_TRUNK && board->trunk_has_orders)
		journal_before_choices = branch;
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
