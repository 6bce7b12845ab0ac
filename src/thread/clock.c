#include "host/giant.h"
#include "thread/census.h"
#include "thread/clock.h"
#include "thread/poll.h"
#include "thread/scheduler.h"
#include "thread/wait.h"
#include "thread/work.h"

static uint64_t now; /* written with [G], read without */

uint64_t
m9e_now(void)
{
	return __atomic_load_n(&now, __ATOMIC_RELAXED);
}

unsigned long long
m9_clock_now(void)
{
	return m9e_now();
}

static void
store(uint64_t time)
{
	__atomic_store_n(&now, time, __ATOMIC_RELAXED);
	if (m9e_dialect.tick != NULL)
		m9e_dialect.tick(time);
}

void
clock_reset(void)
{
	store(0);
}

uint64_t
clock_after(uint64_t nanoseconds)
{
	return nanoseconds < M9E_FOREVER - now ? now + nanoseconds :
						 M9E_FOREVER;
}

uint64_t
clock_next_event(void)
{
	const struct m9_thread *t = census_first_deadline();
	const uint64_t next = work_next_due();

	/* One whose time is up already is about to see that for itself. */
	return t != NULL && t->wait.deadline > now && t->wait.deadline < next ?
	    t->wait.deadline :
	    next;
}

/* A time short of M9E_FOREVER, which must never come. */
static uint64_t
finite_after(uint64_t nanoseconds)
{
	const uint64_t time = clock_after(nanoseconds);

	return time != M9E_FOREVER ? time : time - 1;
}

void
clock_set(uint64_t time)
{
	struct m9_thread *t;

	if (time > now)
		store(time);
	while ((t = census_first_deadline()) != NULL && t->wait.deadline <= now)
		wait_end(t, WAIT_TIMED_OUT);
}

void
m9e_delay(uint64_t nanoseconds)
{
	thread_enter();
	clock_set(finite_after(nanoseconds));
	poll_spun(nanoseconds, M9E_CALLER);
	giant_leave();
	switch_point(M9E_AT_CALL, NULL, M9E_CALLER);
}

void
clock_settle(m9e_site site)
{
	wait_prepare(WAIT_SETTLE, NULL);
	wait_or_report(M9E_FOREVER, "the kernel's threads to sleep", site);
}

bool
clock_is_settled(void)
{
	bool settled;

	giant_enter();
	settled = !work_is_due() && !threads_are_running();
	giant_leave();
	return settled;
}

static void
advance(uint64_t nanoseconds, m9e_site site)
{
	uint64_t target, next;

	thread_enter();
	poll_forget();
	target = finite_after(nanoseconds);
	/* A thread that was just started goes to sleep before time passes. */
	clock_settle(site);
	while (now < target) {
		next = clock_next_event();
		clock_set(next < target ? next : target);
		work_run_due_timers(site);
		clock_settle(site);
	}
	giant_leave();
}

void
m9_clock_advance(unsigned long long nanoseconds)
{
	advance(nanoseconds, M9E_CALLER);
}

void
m9_settle(void)
{
	advance(0, M9E_CALLER);
}
