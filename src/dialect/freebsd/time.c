/* The clocks that FreeBSD keeps in variables, and sbintime_t. */
#include "dialect/freebsd/freebsd.h"

#include <sys/time.h>

volatile int KERNEL(ticks);
volatile time_t KERNEL(time_second);
volatile time_t KERNEL(time_uptime);

extern int KERNEL(hz);
void KERNEL(getmicrotime)(struct timeval *);

#ifndef TREE_BEFORE_10
sbintime_t KERNEL(tick_sbt);

static sbintime_t
uptime(void)
{
	const uint64_t now = m9e_now();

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
	return (uint64_t)(sbt >> 32) * M9_SEC +
	    (((uint64_t)sbt & UINT32_MAX) * M9_SEC + UINT32_MAX) / SBT_1S;
}
#endif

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
	KERNEL(time_uptime) = (time_t)(now / M9_SEC);
	KERNEL(time_second) = wall.tv_sec;
}
