#ifndef _SYS_TIME_H_
#define _SYS_TIME_H_

#include <sys/types.h>

struct timeval {
	time_t tv_sec;
	long tv_usec;
};

struct timespec {
	time_t tv_sec;
	long tv_nsec;
};

struct bintime {
	time_t sec;
	uint64_t frac;
};

void binuptime(struct bintime *);

#if __FreeBSD_version >= 1500000
int eventratecheck(struct timeval *, int *, int);
#define ppsratecheck(last, count, most) eventratecheck(last, count, most)
#endif

#endif
