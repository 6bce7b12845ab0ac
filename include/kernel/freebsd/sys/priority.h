/* Priorities are accepted and play no part: the host schedules. */
#ifndef M9_KERNEL_SYS_PRIORITY_H
#define M9_KERNEL_SYS_PRIORITY_H

#define PI_REALTIME 0
#define PI_AV	    4
#define PI_NET	    8
#define PI_DISK	    12
#define PI_TTY	    16
#define PI_DULL	    20
#define PI_SOFT	    24

#define PSWP   80
#define PVM    84
#define PINOD  88
#define PRIBIO 92
#define PVFS   96
#define PZERO  100
#define PSOCK  104
#define PWAIT  108
#define PLOCK  112
#define PPAUSE 116
#define PUSER  120

#endif
