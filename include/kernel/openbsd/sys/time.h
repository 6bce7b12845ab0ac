/* The clocks that all dialects share, and OpenBSD's own. */
#pragma GCC system_header
#include_next <sys/time.h>

#ifndef M9_KERNEL_OPENBSD_SYS_TIME_H
#define M9_KERNEL_OPENBSD_SYS_TIME_H

__BEGIN_DECLS
time_t gettime(void) __KERNEL(gettime);
time_t getuptime(void) __KERNEL(getuptime);
uint64_t nsecuptime(void) __KERNEL(nsecuptime);
uint64_t getnsecuptime(void) __KERNEL(getnsecuptime);
int ratecheck(struct timeval *, const struct timeval *) __KERNEL(ratecheck);
int ppsratecheck(struct timeval *, int *, int) __KERNEL(ppsratecheck);
__END_DECLS

#define timespecclear(ts)   ((ts)->tv_sec = (ts)->tv_nsec = 0)
#define timespecisset(ts)   ((ts)->tv_sec != 0 || (ts)->tv_nsec != 0)
#define timespecisvalid(ts) ((unsigned long)(ts)->tv_nsec < 1000000000)
#define timespeccmp(a, b, op)                                     \
	((a)->tv_sec != (b)->tv_sec ? (a)->tv_sec op(b)->tv_sec : \
				      (a)->tv_nsec op(b)->tv_nsec)
#define timespecadd(a, b, sum)	      m9k_timespec_sum(a, 1, b, sum)
#define timespecsub(a, b, difference) m9k_timespec_sum(a, -1, b, difference)

static inline void
m9k_timespec_sum(const struct timespec *a, int sign, const struct timespec *b,
    struct timespec *sum)
{
	const long nsec = a->tv_nsec + sign * b->tv_nsec;
	const long carry = (nsec >= 1000000000) - (nsec < 0);

	sum->tv_sec = a->tv_sec + sign * b->tv_sec + carry;
	sum->tv_nsec = nsec - carry * 1000000000;
}

/* UINT64_MAX, which a sleep takes for INFSLP, if it is too long to count. */
static inline uint64_t
m9k_nanoseconds(time_t seconds, long nsec)
{
	uint64_t total;

	return __builtin_mul_overflow(seconds, 1000000000, &total) ||
		__builtin_add_overflow(total, nsec, &total) ?
	    UINT64_MAX :
	    total;
}

static inline uint64_t
TIMESPEC_TO_NSEC(const struct timespec *ts)
{
	return m9k_nanoseconds(ts->tv_sec, ts->tv_nsec);
}

static inline uint64_t
TIMEVAL_TO_NSEC(const struct timeval *tv)
{
	return m9k_nanoseconds(tv->tv_sec, tv->tv_usec * 1000);
}

static inline void
NSEC_TO_TIMESPEC(uint64_t nsec, struct timespec *ts)
{
	ts->tv_sec = (time_t)(nsec / 1000000000);
	ts->tv_nsec = (long)(nsec % 1000000000);
}

static inline void
USEC_TO_TIMEVAL(uint64_t usec, struct timeval *tv)
{
	tv->tv_sec = (time_t)(usec / 1000000);
	tv->tv_usec = (long)(usec % 1000000);
}

/* These stop at INFSLP too.  Of a constant, they make a constant. */
#define M9K_SCALED(n, unit)                                     \
	((uint64_t)(n) > ~(uint64_t)0 / (unit) ? ~(uint64_t)0 : \
						 (uint64_t)(n) * (unit))
#define M9K_TO_NSEC(n, unit)                             \
	(__builtin_constant_p(n) ? M9K_SCALED(n, unit) : \
				   m9k_scaled((uint64_t)(n), unit))

static inline uint64_t
m9k_scaled(uint64_t count, uint64_t unit)
{
	return M9K_SCALED(count, unit);
}

#undef USEC_TO_NSEC
#undef MSEC_TO_NSEC
#undef SEC_TO_NSEC
#define USEC_TO_NSEC(n) M9K_TO_NSEC(n, 1000)
#define MSEC_TO_NSEC(n) M9K_TO_NSEC(n, 1000000)
#define SEC_TO_NSEC(n)	M9K_TO_NSEC(n, 1000000000)

#define NSEC_TO_TIMEVAL(nsec, tv) USEC_TO_TIMEVAL((uint64_t)(nsec) / 1000, tv)

#endif
