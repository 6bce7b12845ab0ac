#ifndef TREE_SYS_TIME_H
#define TREE_SYS_TIME_H

struct timeval {
	long tv_sec, tv_usec;
};

struct timespec {
	long tv_sec, tv_nsec;
};

#endif
