#ifndef _SYS_PARAM_H_
#define _SYS_PARAM_H_

#define OpenBSD 209901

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
#define howmany(x, unit) (((x) + (unit)-1) / (unit))

#endif
