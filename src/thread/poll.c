/*
 * Hardware may take a minute to answer, or be asked a million times, but not
 * both.  So a poll is endless once it has outlasted poll_timeout on the virtual
 * clock and has gone ROUNDS_MAX rounds.
 */
#include "host/giant.h"
#include "host/process.h"
#include "report/site.h"
#include "thread/clock.h"
#include "thread/poll.h"
#include "thread/scheduler.h"
#include "thread/wait.h"

#define ROUNDS_MAX 2000000

/* These take longer to simulate than a spin, so they count as more rounds. */
#define SLEEP_ROUNDS 20
#define YIELD_ROUNDS 50

#define TURNS_MAX 1000

void
poll_forget(void)
{
	thread_self()->poll = (struct poll){ 0 };
}

/*
 * On a real machine, timers, tasks and other threads go on beside the loop, and
 * one of them may end it.  Return whether that can still happen.
 */
static bool
gives_way(struct poll *p, m9e_site site)
{
	if (!threads_all_wait()) {
		if (p->overdue_at == 0)
			p->overdue_at = host_now() + settings.wait_timeout;
		if (host_now() < p->overdue_at) {
			giant_wait(M9_MSEC);
			return true;
		}
	}
	if (m9e_context.cold || p->turns_given++ == TURNS_MAX)
		return false;
	if (clock_next_event() != M9E_FOREVER)
		clock_set(clock_next_event());
	clock_settle(site);
	return true;
}

static M9E_COLD void
report_endless(const struct poll *p, m9e_site site)
{
	struct m9e_report r = {
		.kind = M9_DEADLOCK, .fatal = true, .verb = "polling"
	};

	m9e_sentence(&r,
	    "a loop has polled for %ju seconds on the virtual clock, and "
	    "nothing is left that could end it (see poll_timeout)",
	    (uintmax_t)(p->nanoseconds / M9_SEC));
	r.site = site_of_caller(site);
	m9e_raise(&r);
}

static void
count(uint64_t nanoseconds, unsigned rounds, m9e_site site)
{
	struct poll *p = &thread_self()->poll;

	if (__builtin_add_overflow(p->nanoseconds,
		nanoseconds > M9_USEC ? nanoseconds : M9_USEC, &p->nanoseconds))
		p->nanoseconds = UINT64_MAX;
	p->rounds += rounds;
	if (p->rounds >= ROUNDS_MAX &&
	    p->nanoseconds >= settings.poll_timeout && !gives_way(p, site))
		report_endless(p, site);
}

void
poll_spun(uint64_t nanoseconds, m9e_site site)
{
	count(nanoseconds, 1, site);
}

/* A daemon may wake up by the clock for ever, but a test must end. */
void
poll_slept(uint64_t nanoseconds, m9e_site site)
{
	if (thread_is_tester())
		count(nanoseconds, SLEEP_ROUNDS, site);
}

void
m9e_yielded(m9e_site site)
{
	struct m9_thread *t = thread_enter();

	if (t->actor != NULL)
		scheduler->yield(t, site);
	if (thread_is_tester())
		count(10 * M9_MSEC, YIELD_ROUNDS, site);
	giant_leave();
}
