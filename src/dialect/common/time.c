/* The kernel's clocks, all read from the virtual one. */
#include "dialect/common/layer.h"

#include <sys/kernel.h>
#include <sys/time.h>

#ifdef M9_FREEBSD
#define TICKS_A_SECOND 1000
#else
#define TICKS_A_SECOND 100
#endif

#if defined(M9_FREEBSD) || defined(M9_NETBSD)
#define FIRST_UPTIME 1 /* so that a stamp of 0 means "never" */
#else
#define FIRST_UPTIME 0
#endif

#define BOOTED_AT 1000000000 /* on the wall clock, in every run */

int KERNEL(hz) = TICKS_A_SECOND;
int KERNEL(tick) = 1000000 / TICKS_A_SECOND;
int KERNEL(cold);

void
set_cold(bool is_cold)
{
	KERNEL(cold) = is_cold;
}

static uint64_t
tick_length(void)
{
	return (uint64_t)M9_SEC / (uint64_t)KERNEL(hz);
}

uint64_t
ticks_to_nanoseconds(int64_t count)
{
	return count > 0 ? (uint64_t)count * tick_length() : 0;
}

int64_t
nanoseconds_to_ticks(uint64_t nanoseconds)
{
	return (int64_t)(nanoseconds / tick_length());
}

void
KERNEL(delay)(unsigned microseconds)
{
	m9e_delay(microseconds * M9_USEC);
}

void
KERNEL(DELAY)(int microseconds)
{
	m9e_delay(microseconds > 0 ? (unsigned)microseconds * M9_USEC : 0);
}

#define CLOCK(name, type, fraction, unit, origin)                     \
	void name(struct type *t)                                     \
	{                                                             \
		const uint64_t now = m9e_now();                       \
                                                                      \
		m9e_wrote(t, sizeof(*t));                             \
		t->tv_sec = (time_t)(now / M9_SEC) + (origin);        \
		t->fraction =                                         \
		    (__typeof__(t->fraction))(now % M9_SEC / (unit)); \
	}

CLOCK(KERNEL(microtime), timeval, tv_usec, M9_USEC, BOOTED_AT)
CLOCK(KERNEL(getmicrotime), timeval, tv_usec, M9_USEC, BOOTED_AT)
CLOCK(KERNEL(microuptime), timeval, tv_usec, M9_USEC, FIRST_UPTIME)
CLOCK(KERNEL(getmicrouptime), timeval, tv_usec, M9_USEC, FIRST_UPTIME)
CLOCK(KERNEL(nanotime), timespec, tv_nsec, 1, BOOTED_AT)
CLOCK(KERNEL(getnanotime), timespec, tv_nsec, 1, BOOTED_AT)
CLOCK(KERNEL(nanouptime), timespec, tv_nsec, 1, FIRST_UPTIME)
CLOCK(KERNEL(getnanouptime), timespec, tv_nsec, 1, FIRST_UPTIME)
