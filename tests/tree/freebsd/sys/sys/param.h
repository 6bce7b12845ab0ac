#ifndef _SYS_PARAM_H_
#define _SYS_PARAM_H_

/* CMakeLists.txt makes a copy of this tree for each release. */
#define __FreeBSD_version 1300139

#include <sys/types.h>
#include <sys/errno.h>
#include <sys/limits.h>
#include <sys/time.h>

#define CACHE_LINE_SIZE 64
#define MAXCOMLEN	19
#define PCATCH		0x100
#define PDROP		0x200
#if __FreeBSD_version >= 1400000
#define PNOLOCK 0x400
#endif

#define MIN(a, b)	 ((a) < (b) ? (a) : (b))
#define MAX(a, b)	 ((a) > (b) ? (a) : (b))
#define howmany(x, unit) (((x) + (unit)-1) / (unit))
#define roundup(x, unit) (howmany(x, unit) * (unit))
#define powerof2(x)	 (((x) & ((x)-1)) == 0)

#endif
