/* There is no hardclock_ticks. */
#ifndef TREE10_SYS_KERNEL_H
#define TREE10_SYS_KERNEL_H

extern int hz, tick;

int getticks(void);

#endif
