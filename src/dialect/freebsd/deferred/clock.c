/* The clocks that FreeBSD keeps in variables, and sbintime_t. */
#include "dialect/freebsd/freebsd.h"

#include <sys/limits.h>
#include <sys/time.h>

#define MILLION 1000000

volatile int KERNEL(ticks);
#ifdef M9_KERNEL_TREE
volatile long KERNEL(ticksl); /* the same count, which never wraps */
#endif
volatile time_t KERNEL(time_second);
volatile time_t KERNEL(time_uptime);

extern int KERNEL(hz);
void KERNEL(getmicrotime)(struct timeval *);

#ifndef TREE_BEFORE_10
sbintime_t KERNEL(tick_sbt);

static sbintime_t
uptime(void)
{
	const uint64_t now = m9e_now() + M9_SEC;

	return (
	    sbintime_t)((now / M9_SEC << 32) + (now % M9_SEC << 32) / M9_SEC);
}

sbintime_t
KERNEL(sbinuptime)(void)
{
	return uptime();
}

uint64_t
sbt_to_delay(sbintime_t sbt, int flags)
{
	if ((flags & C_ABSOLUTE) != 0)
		sbt -= uptime();
	/* tick_sbt is a little short of a tick, so count them. */
	else if ((flags & C_HARDCLOCK) != 0)
		return ticks_to_nanoseconds(
		    sbt <= 0 ? 1 : (sbt - 1) / KERNEL(tick_sbt) + 1);
	if (sbt <= 0)
		return 1;
	/* mstosbt() and its kin round up, which must not cost a nanosecond. */
	sbt = MAX(sbt - 1, 1);
	return (uint64_t)(sbt >> 32) * M9_SEC +
	    (((uint64_t)sbt & UINT32_MAX) * M9_SEC + UINT32_MAX) / SBT_1S;
}
#endif

#ifdef M9_KERNEL_TREE
#define BINARY_CLOCK(name, source)                                       \
	void name(struct bintime *bt)                                    \
	{                                                                \
		struct timespec ts;                                      \
                                                                         \
		source(&ts);                                             \
		bt->sec = ts.tv_sec;                                     \
		bt->frac = (uint64_t)ts.tv_nsec * (UINT64_MAX / M9_SEC); \
	}

void KERNEL(nanotime)(struct timespec *);
void KERNEL(nanouptime)(struct timespec *);

BINARY_CLOCK(KERNEL(bintime), KERNEL(nanotime))
BINARY_CLOCK(KERNEL(getbintime), KERNEL(nanotime))
BINARY_CLOCK(KERNEL(binuptime), KERNEL(nanouptime))
BINARY_CLOCK(KERNEL(getbinuptime), KERNEL(nanouptime))
#endif

static int64_t
microseconds(const struct timeval *tv)
{
	return tv->tv_sec * MILLION + tv->tv_usec;
}

static struct timeval
timeval_of(int64_t us)
{
	const int64_t fraction = (us % MILLION + MILLION) % MILLION;

	return (struct timeval){ (us - fraction) / MILLION, fraction };
}

void
KERNEL(timevaladd)(struct timeval *a, const struct timeval *b)
{
	const struct timeval carry = timeval_of(a->tv_usec + b->tv_usec);

	a->tv_sec += b->tv_sec + carry.tv_sec;
	a->tv_usec = carry.tv_usec;
}

void
KERNEL(timevalsub)(struct timeval *a, const struct timeval *b)
{
	KERNEL(timevaladd)(a, &(struct timeval){ -b->tv_sec, -b->tv_usec });
}

/* Rounded up, with one more for the tick that has begun. */
int
KERNEL(tvtohz)(struct timeval *tv)
{
	const int64_t tick_us = MILLION / KERNEL(hz);

	if (tv->tv_sec >= INT_MAX / KERNEL(hz))
		return INT_MAX;
	if (microseconds(tv) < 0)
		return 1;
	return (int)(howmany(microseconds(tv), tick_us) + 1);
}

static int64_t
moment(void)
{
	return (int64_t)(m9e_now() / M9_USEC) + MILLION;
}

int
KERNEL(ratecheck)(struct timeval *last, const struct timeval *interval)
{
	if (microseconds(last) != 0 &&
	    moment() - microseconds(last) < microseconds(interval))
		return 0;
	*last = timeval_of(moment());
	return 1;
}

int
KERNEL(ppsratecheck)(struct timeval *last, int *count, int most)
{
	if (KERNEL(ratecheck)(last, &(struct timeval){ .tv_sec = 1 }))
		*count = 0;
	if (*count < INT_MAX)
		++*count;
	return most < 0 || *count <= most;
}

void
clocks_set(uint64_t now)
{
	struct timeval wall;

#ifndef TREE_BEFORE_10
	if (now == 0)
		KERNEL(tick_sbt) = SBT_1S / KERNEL(hz);
#endif
	KERNEL(getmicrotime)(&wall);
	KERNEL(ticks) = (int)nanoseconds_to_ticks(now);
#ifdef M9_KERNEL_TREE
	KERNEL(ticksl) = nanoseconds_to_ticks(now);
#endif
	KERNEL(time_uptime) = (time_t)(now / M9_SEC) + 1;
	KERNEL(time_second) = wall.tv_sec;
}
