#ifndef M9_KERNEL_SYS_PARAM_H
#define M9_KERNEL_SYS_PARAM_H

#include <m9/param.h>

#ifdef M9_FREEBSD_LEGACY
#define __FreeBSD_version 903000
#else
#define __FreeBSD_version 1101001
#endif

#ifndef INVARIANTS
#define INVARIANTS 1
#endif

#define MAXCOMLEN 19
#define MAXCPU	  256

typedef int boolean_t;
#ifndef TRUE
#define TRUE  1
#define FALSE 0
#endif

/* For the priority argument of sleep(9). */
#define PRIMASK 0x0ff
#define PCATCH	0x100
#define PDROP	0x200
#define PNOLOCK 0x400

#include <sys/priority.h>

#endif
