/* FreeBSD's clocks, and sbintime_t: seconds in 32.32 fixed point. */
#ifndef M9_KERNEL_M9_SBINTIME_H
#define M9_KERNEL_M9_SBINTIME_H

#include <sys/types.h>

typedef int64_t sbintime_t;

#define SBT_1S	((sbintime_t)1 << 32)
#define SBT_1M	(SBT_1S * 60)
#define SBT_1MS (SBT_1S / 1000)
#define SBT_1US (SBT_1S / 1000000)
#define SBT_1NS (SBT_1S / 1000000000)
#define SBT_MAX INT64_MAX

/* To sbintime_t they round up, and from it down. */
#define M9K_TO_SBT(n, a_second)                                            \
	((sbintime_t)(__extension__((__int128)(n)*SBT_1S + (a_second)-1) / \
	    (a_second)))
#define M9K_FROM_SBT(sbt, a_second) \
	((int64_t)(__extension__(__int128)(sbt) * (a_second) >> 32))

#define mstosbt(ms) M9K_TO_SBT(ms, 1000)
#define ustosbt(us) M9K_TO_SBT(us, 1000000)
#ifdef M9_MACHINE /* see <m9/cdev.h> */
#define nstosbt(ns)  M9K_TO_SBT(ns, 1000000000)
#define sbttoms(sbt) M9K_FROM_SBT(sbt, 1000)
#define sbttous(sbt) M9K_FROM_SBT(sbt, 1000000)
#define sbttons(sbt) M9K_FROM_SBT(sbt, 1000000000)
#endif

/* Flags for the functions that take one.  Precision plays no part. */
#define C_DIRECT_EXEC 0x0001
#define C_PREL(x)     (((x) + 1) << 1)
#define C_HARDCLOCK   0x0100
#define C_ABSOLUTE    0x0200
#define C_CATCH	      0x0800

__BEGIN_DECLS
extern sbintime_t tick_sbt __KERNEL(tick_sbt);
extern volatile time_t time_second __KERNEL(time_second);
extern volatile time_t time_uptime __KERNEL(time_uptime);

sbintime_t sbinuptime(void) __KERNEL(sbinuptime);

int ppsratecheck(struct timeval *, int *, int) __KERNEL(ppsratecheck);
int ratecheck(struct timeval *, const struct timeval *) __KERNEL(ratecheck);
void timevaladd(struct timeval *, const struct timeval *) __KERNEL(timevaladd);
void timevalsub(struct timeval *, const struct timeval *) __KERNEL(timevalsub);
int tvtohz(struct timeval *) __KERNEL(tvtohz);
__END_DECLS

#define getsbinuptime() sbinuptime()

#endif
