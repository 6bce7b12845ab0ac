/* The clocks that all dialects share, and NetBSD's own. */
#pragma GCC system_header
#include_next <sys/time.h>

#ifndef M9_KERNEL_NETBSD_SYS_TIME_H
#define M9_KERNEL_NETBSD_SYS_TIME_H

__BEGIN_DECLS
extern volatile time_t time_second __KERNEL(time_second);
extern volatile time_t time_uptime __KERNEL(time_uptime);

int tvtohz(const struct timeval *) __KERNEL(tvtohz);
int ratecheck(struct timeval *, const struct timeval *) __KERNEL(ratecheck);
int ppsratecheck(struct timeval *, int *, int) __KERNEL(ppsratecheck);
__END_DECLS

#endif
