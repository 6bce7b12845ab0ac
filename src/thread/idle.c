/*
 * What a kernel does while the test waits.  Once the simulator's threads are
 * all blocked, due work runs; then the clock jumps to the next event; and when
 * there is none, some wait can never end.
 *
 * Only a waiting thread of the test takes these steps, or "drives", so nothing
 * happens behind the test's back.
 * While other threads of the test are still running, the clock moves no faster
 * than real time, and a deadlock takes wait_timeout to call.
 */
#include "thread/census.h"
#include "thread/clock.h"
#include "thread/idle.h"
#include "thread/scheduler.h"
#include "thread/wait.h"
#include "thread/work.h"

#define JOIN_PATIENCE 12 /* times wait_timeout */

/* An idle kernel thread is normal, so a sleeping test is blamed before it. */
static unsigned
blame_rank(const struct m9_thread *t)
{
	return (unsigned)t->wait.kind * 2 + t->started;
}

static struct m9_thread *
most_to_blame(void)
{
	struct m9_thread *t, *worst = NULL;

	LIST_FOREACH(t, &threads, link)
		if (wait_is_blocked(t) &&
		    (worst == NULL || blame_rank(t) < blame_rank(worst)))
			worst = t;
	return worst;
}

static bool
drives(const struct m9_thread *t)
{
	/* A handler may spin on a lock of the test that it has interrupted. */
	return census_has(t, CENSUS_DRIVING) ||
	    (scheduler_is_idle && t->wait.kind == WAIT_LOCK);
}

/*
 * A thread in m9_wait_asleep() or m9_settle() may be about to return, and only
 * it can tell.  Until it does, no other thread runs work or moves the clock.
 */
static bool
is_first_driver(const struct m9_thread *t)
{
	if (census[CENSUS_SETTLING] != 0)
		return t->wait.kind == WAIT_SETTLE;
	return census[CENSUS_WATCHING] == 0 || t->wait.kind == WAIT_WATCH;
}

bool
idle_is_settling(void)
{
	return census[CENSUS_SETTLING] != 0;
}

/* m9_wait_asleep() must first count the sleepers, and a woken thread go on. */
bool
idle_wants_work(void)
{
	return panicked_thread_finding == NULL && !threads_are_running() &&
	    census[CENSUS_WATCHING] + census[CENSUS_WOKEN] == 0 &&
	    census[CENSUS_DRIVING] != 0;
}

static bool
end(struct m9_thread *t, enum wait_outcome outcome)
{
	wait_end(t, outcome);
	return true;
}

static bool
run_machine(struct m9_thread *t)
{
	struct wait_time *p = &t->wait.time;
	const uint64_t next = clock_next_event();
	bool alone, work_was_parked;

	/* A scheduler starts work itself, and may yet have some to start. */
	if (scheduler != NULL && !scheduler_is_idle && work_may_start())
		return false;
	if (work_start_due())
		return true;
	work_was_parked =
	    work_unpark(t->wait.kind == WAIT_SETTLE || next != M9E_FOREVER);
	if (t->wait.kind == WAIT_SETTLE)
		return end(t, WAIT_WOKEN);
	alone = threads_all_wait();
	if (next != M9E_FOREVER) {
		if (!alone && p->waited - p->clock_moved < next - m9e_now())
			return false;
		p->clock_moved = p->waited;
		clock_set(next);
		return true;
	}
	if (work_start_due() || (scheduler != NULL && work_was_parked))
		return true;
	if (!alone)
		return false;
	/* If m9_wait_asleep() is stuck, report that call, not its sleepers. */
	return end(
	    t->wait.kind == WAIT_WATCH ? t : most_to_blame(), WAIT_STUCK);
}

bool
idle_step(struct m9_thread *t)
{
	struct wait_time *p = &t->wait.time;
	const bool quiet = scheduler_is_idle || census[CENSUS_RUNNING] == 0;
	bool overdue;

	/* Settling takes as long as there is work to do. */
	if (t->wait.kind == WAIT_SETTLE && p->work_begun != work_begun)
		*p = (struct wait_time){ .work_begun = work_begun };
	overdue = p->waited > settings.wait_timeout;
	if (t->wait.deadline <= m9e_now())
		return end(t, WAIT_TIMED_OUT);
	if (!drives(t))
		return overdue && t->wait.kind <= WAIT_LOCK &&
		    end(t, WAIT_OVERDUE);
	if (panicked_thread_finding != NULL && panicked_thread_is_worker)
		return end(t, WAIT_WORKER_PANICKED);
	if (t->wait.kind == WAIT_WATCH &&
	    census[CENSUS_FOR_MEMORY] >= t->wait.watched)
		return end(t, WAIT_WOKEN);
	if (overdue && t->wait.deadline != M9E_FOREVER) {
		clock_set(t->wait.deadline);
		return true;
	}
	/* A join waits longer than wait_timeout for a thread that still runs.
	 */
	if (overdue &&
	    (t->wait.kind != WAIT_JOIN || quiet ||
		p->waited / JOIN_PATIENCE > settings.wait_timeout))
		return end(t, WAIT_OVERDUE);
	return quiet && is_first_driver(t) && run_machine(t);
}
