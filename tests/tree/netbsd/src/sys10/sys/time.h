/* The seconds are macros, over variables of other names. */
#ifndef TREE10_SYS_TIME_H
#define TREE10_SYS_TIME_H

#include_next <sys/time.h>

extern volatile time_t time__second, time__uptime;

#define time_second (time__second + 0)
#define time_uptime (time__uptime + 0)

#endif
