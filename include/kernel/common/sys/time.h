/* The host's <sys/time.h>, and the kernel's clocks, which are virtual. */
#pragma GCC system_header
#include_next <sys/time.h>

#ifndef M9_KERNEL_SYS_TIME_H
#define M9_KERNEL_SYS_TIME_H

#include <sys/types.h>

__BEGIN_DECLS
void microtime(struct timeval *) __KERNEL(microtime);
void microuptime(struct timeval *) __KERNEL(microuptime);
void getmicrotime(struct timeval *) __KERNEL(getmicrotime);
void getmicrouptime(struct timeval *) __KERNEL(getmicrouptime);
void nanotime(struct timespec *) __KERNEL(nanotime);
void nanouptime(struct timespec *) __KERNEL(nanouptime);
void getnanotime(struct timespec *) __KERNEL(getnanotime);
void getnanouptime(struct timespec *) __KERNEL(getnanouptime);
__END_DECLS

#define USEC_TO_NSEC(n) ((uint64_t)(n)*1000)
#define MSEC_TO_NSEC(n) ((uint64_t)(n)*1000000)
#define SEC_TO_NSEC(n)	((uint64_t)(n)*1000000000)

#endif
