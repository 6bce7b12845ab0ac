/* The clocks and rate limits that only OpenBSD spells this way. */
#include "dialect/openbsd/openbsd.h"

#include <sys/kernel.h>
#include <sys/time.h>

int KERNEL(tick_nsec) = 10 * M9_MSEC;

uint64_t
timespec_nanoseconds(const struct timespec *ts)
{
	if (ts->tv_sec < 0 || (ts->tv_sec == 0 && ts->tv_nsec < 0))
		return 0;
	if ((uint64_t)ts->tv_sec >= M9E_FOREVER / M9_SEC)
		return M9E_FOREVER;
	return (uint64_t)ts->tv_sec * M9_SEC + (uint64_t)ts->tv_nsec;
}

uint64_t
timeval_nanoseconds(const struct timeval *tv)
{
	return timespec_nanoseconds(&(struct timespec){
	    .tv_sec = tv->tv_sec, .tv_nsec = tv->tv_usec * 1000 });
}

/* Rounded up, with one more for the tick that is under way. */
static int
ticks_covering(uint64_t nanoseconds)
{
	const int64_t whole =
	    nanoseconds != 0 ? nanoseconds_to_ticks(nanoseconds - 1) + 2 : 0;

	return whole < INT_MAX ? (int)whole : INT_MAX;
}

int
KERNEL(tvtohz)(const struct timeval *tv)
{
	return ticks_covering(timeval_nanoseconds(tv));
}

int
KERNEL(tstohz)(const struct timespec *ts)
{
	return ticks_covering(timespec_nanoseconds(ts));
}

time_t
KERNEL(gettime)(void)
{
	struct timespec now;

	nanotime(&now);
	return now.tv_sec;
}

time_t
KERNEL(getuptime)(void)
{
	return (time_t)(m9e_now() / M9_SEC);
}

uint64_t
KERNEL(nsecuptime)(void)
{
	return m9e_now();
}

uint64_t
KERNEL(getnsecuptime)(void)
{
	return m9e_now();
}

/*
 * Zero means never, and the virtual clock starts there, so stamps are a second
 * ahead of it.  One from before a reset may lie in the future.
 */
static bool
restart_after(struct timeval *last, uint64_t interval)
{
	struct timeval now;
	bool over;

	microuptime(&now);
	now.tv_sec++;
	m9e_enter();
	over = timeval_nanoseconds(last) == 0 ||
	    timeval_nanoseconds(&now) - timeval_nanoseconds(last) >= interval;
	if (over)
		*last = now;
	m9e_leave();
	return over;
}

int
KERNEL(ratecheck)(struct timeval *last, const struct timeval *interval)
{
	return restart_after(last, timeval_nanoseconds(interval));
}

int
KERNEL(ppsratecheck)(struct timeval *last, int *count, int limit)
{
	bool allowed;

	m9e_enter();
	if (limit != 0 && restart_after(last, M9_SEC))
		*count = 0;
	allowed = limit < 0 || *count < limit;
	if (*count < INT_MAX)
		++*count;
	m9e_leave();
	return allowed;
}
