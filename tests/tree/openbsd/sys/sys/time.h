#ifndef _SYS_TIME_H_
#define _SYS_TIME_H_

struct timeval {
	time_t tv_sec;
	long tv_usec;
};

struct timespec {
	time_t tv_sec;
	long tv_nsec;
};

void microuptime(struct timeval *);
void nanotime(struct timespec *);

#endif
