/*
 * What a kernel does while the test waits.  Once the simulator's threads are
 * all blocked, due work runs; then the clock jumps to the next event; and when
 * there is none, some wait can never end.
 *
 * Only a thread of the test drives this, so nothing happens behind its back.
 * While other threads of the test are still running, the clock moves no faster
 * than real time, and a deadlock takes wait_timeout to call.
 */
#include "thread/clock.h"
#include "thread/idle.h"
#include "thread/scheduler.h"
#include "thread/wait.h"
#include "thread/work.h"

#define JOIN_PATIENCE 12 /* times wait_timeout */

struct census {
	unsigned running; /* of the simulator's own threads */
	unsigned for_memory;
	struct m9_thread *culprit;
	enum wait_kind driver; /* no earlier kind of wait may drive */
};

/* An idle kernel thread is normal, so a sleeping test is blamed before it. */
static unsigned
blame_rank(const struct m9_thread *t)
{
	return (unsigned)t->wait.kind * 2 + t->started;
}

/*
 * A thread that watches or settles may be about to go on, and only it can tell.
 * So while there is one, the others leave the driving to it.
 */
static struct census
take_census(void)
{
	struct census c = { 0 };
	struct m9_thread *t;

	LIST_FOREACH(t, &threads, link) {
		if (!wait_is_blocked(t)) {
			c.running += t->started && !t->ended && !t->spare &&
			    !(t->parked && scheduler_is_idle);
			continue;
		}
		c.for_memory += t->wait.kind <= WAIT_HELD;
		if (c.culprit == NULL || blame_rank(t) < blame_rank(c.culprit))
			c.culprit = t;
		if (t->wait.kind >= WAIT_WATCH && t->wait.kind > c.driver)
			c.driver = t->wait.kind;
	}
	return c;
}

static bool
drives(const struct m9_thread *t)
{
	/* A handler may spin on a lock of the test, which it has interrupted.
	 */
	if (scheduler_is_idle && t->wait.kind == WAIT_LOCK)
		return true;
	return t->wait.kind >= WAIT_WATCH ||
	    (!t->started && t->wait.kind != WAIT_HELD);
}

bool
idle_is_settling(void)
{
	return take_census().driver == WAIT_SETTLE;
}

bool
idle_wants_work(void)
{
	const struct m9_thread *t;
	bool driven = false;

	if (thread_casualty != NULL || threads_are_running())
		return false;
	LIST_FOREACH(t, &threads, link) {
		/* A watcher must look first, and one that was woken goes on. */
		if (t->wait.blocked &&
		    (t->wait.kind == WAIT_WATCH || !wait_is_blocked(t)))
			return false;
		driven |= wait_is_blocked(t) && drives(t);
	}
	return driven;
}

static bool
end(struct m9_thread *t, enum wait_outcome outcome)
{
	wait_end(&t->wait, outcome);
	return true;
}

static bool
run_machine(struct m9_thread *t, const struct census *c)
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
	return end(t->wait.kind == WAIT_WATCH ? t : c->culprit, WAIT_STUCK);
}

bool
idle_step(struct m9_thread *t)
{
	struct wait_time *p = &t->wait.time;
	struct census c;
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
	if (thread_casualty != NULL && thread_casualty_is_worker)
		return end(t, WAIT_BEREAVED);
	c = take_census();
	if (t->wait.kind == WAIT_WATCH && c.for_memory >= t->wait.watched)
		return end(t, WAIT_WOKEN);
	if (overdue && t->wait.deadline != M9E_FOREVER) {
		clock_set(t->wait.deadline);
		return true;
	}
	/* A join is more patient with a thread that is still at work. */
	if (overdue &&
	    (t->wait.kind != WAIT_JOIN || c.running == 0 ||
		p->waited / JOIN_PATIENCE > settings.wait_timeout))
		return end(t, WAIT_OVERDUE);
	return c.running == 0 && t->wait.kind >= c.driver && run_machine(t, &c);
}
