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

#endif
