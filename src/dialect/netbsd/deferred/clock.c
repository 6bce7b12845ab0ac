/* The variables that follow the virtual clock, and ratecheck(9). */
#include "dialect/netbsd/release.h"

#include <sys/kernel.h>
#include <sys/time.h>

#define MICROSECONDS 1000000 /* in a second */

void KERNEL(getmicrotime)(struct timeval *);
void KERNEL(getmicrouptime)(struct timeval *);

int KERNEL(hardclock_ticks);
volatile time_t KERNEL(time_second);
volatile time_t KERNEL(time_uptime);

void
clock_moved(uint64_t now)
{
	struct timeval wall, up;

	KERNEL(getmicrotime)(&wall);
	KERNEL(getmicrouptime)(&up);
	KERNEL(hardclock_ticks) = (int)nanoseconds_to_ticks(now);
	KERNEL(time_second) = wall.tv_sec;
	KERNEL(time_uptime) = up.tv_sec;
}

static __attribute__((__constructor__)) void
clock_start(void)
{
	clock_moved(0);
}

/* The bundled header has a macro. */
#ifdef M9_KERNEL_TREE
int
KERNEL(getticks)(void)
{
	return (int)nanoseconds_to_ticks(m9e_now());
}
#endif

static int64_t
in_microseconds(const struct timeval *t)
{
	return (int64_t)t->tv_sec * MICROSECONDS + t->tv_usec;
}

/* One tick more than the time needs, since the current one is partly over. */
int
KERNEL(tvtohz)(const struct timeval *t)
{
	int64_t length, count;

	if (t->tv_usec < 0 || t->tv_usec >= MICROSECONDS)
		m9e_rule_panics(M9_PANIC, M9E_CALLER,
		    "tvtohz needs a tv_usec of 0 to 999999",
		    ASSERTION("usec >= 0 && usec < 1000000"));
	if (t->tv_sec > __INT_MAX__)
		return __INT_MAX__;
	if (t->tv_sec < 0 || (length = in_microseconds(t)) <= 0)
		return 0;
	count = (length + tick - 1) / tick + 1;
	return (int)MIN(count, __INT_MAX__);
}

/*
 * Restart an interval that has run out.  A stamp of zero is a new one, and one
 * in the future is from before a reset.
 */
static bool
has_lapsed(struct timeval *stamp, int64_t interval)
{
	struct timeval now;
	int64_t age;

	KERNEL(getmicrouptime)(&now);
	age = in_microseconds(&now) - in_microseconds(stamp);
	if (in_microseconds(stamp) != 0 && age >= 0 && age < interval)
		return false;
	*stamp = now;
	return true;
}

int
KERNEL(ratecheck)(struct timeval *last, const struct timeval *interval)
{
	return has_lapsed(last, in_microseconds(interval));
}

/* A negative limit is none. */
int
KERNEL(ppsratecheck)(struct timeval *last, int *count, int limit)
{
	if (has_lapsed(last, MICROSECONDS))
		*count = 0;
	if (*count < __INT_MAX__)
		++*count;
	return limit < 0 || *count <= limit;
}
