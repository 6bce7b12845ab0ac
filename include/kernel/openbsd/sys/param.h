#ifndef M9_KERNEL_SYS_PARAM_H
#define M9_KERNEL_SYS_PARAM_H

#include <sys/endian.h>
#include <sys/time.h>
#include <sys/uio.h>

#include <m9/param.h>
#include <machine/cpu.h>
#include <machine/intr.h>

#define OpenBSD 202610

#ifndef DIAGNOSTIC
#define DIAGNOSTIC 1
#endif

#define MAXCOMLEN 23

#define SET(word, bits)	  ((word) |= (bits))
#define CLR(word, bits)	  ((word) &= ~(bits))
#define ISSET(word, bits) ((word) & (bits))

/* Priorities to sleep at, and the flags that go with them. */
#define PSWP	  0
#define PVM	  4
#define PINOD	  8
#define PRIBIO	  16
#define PVFS	  20
#define PZERO	  22
#define PSOCK	  24
#define PWAIT	  32
#define PLOCK	  36
#define PPAUSE	  40
#define PUSER	  50
#define MAXPRI	  127
#define PRIMASK	  0x0ff
#define PCATCH	  0x100
#define PNORELOCK 0x200

#endif
