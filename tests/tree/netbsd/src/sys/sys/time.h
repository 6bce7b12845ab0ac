#ifndef TREE_SYS_TIME_H
#define TREE_SYS_TIME_H

#include <sys/types.h>

struct bintime {
	time_t sec;
	uint64_t frac;
};

struct timeval {
	long tv_sec, tv_usec;
};

struct timespec {
	long tv_sec, tv_nsec;
};

#endif
