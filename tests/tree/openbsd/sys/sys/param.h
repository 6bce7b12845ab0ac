#ifndef _SYS_PARAM_H_
#define _SYS_PARAM_H_

/* The headers take the shape that OpenBSD's had on this day. */
#ifndef TREE_DATE
#define TREE_DATE 20990101
#endif

#if TREE_DATE < 20220101
#define OpenBSD 202110
#elif TREE_DATE < 20230901
#define OpenBSD 202304
#elif TREE_DATE < 20250901
#define OpenBSD 202504
#else
#define OpenBSD 209901
#endif

#include <sys/types.h>
#include <sys/errno.h>
#include <sys/time.h>

#include <machine/cpu.h>
#include <machine/intr.h>

#define INT_MAX	 0x7fffffff
#define UINT_MAX 0xffffffffU

#define PRIMASK	  0x0ff
#define PCATCH	  0x100
#define PNORELOCK 0x200

#define MIN(a, b)	 ((a) < (b) ? (a) : (b))
#define MAX(a, b)	 ((a) > (b) ? (a) : (b))
#define howmany(x, unit) (((x) + (unit)-1) / (unit))

#endif
