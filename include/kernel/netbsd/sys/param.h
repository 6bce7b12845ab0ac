#ifndef M9_KERNEL_SYS_PARAM_H
#define M9_KERNEL_SYS_PARAM_H

#include <sys/inttypes.h>
#include <sys/time.h>

#include <lib/libkern/libkern.h>
#include <m9/param.h>

#define __NetBSD_Version__ 700000000
#define __NetBSD_Prereq__(major, minor, patch)                \
	((major)*100000000 + (minor)*1000000 + (patch)*100 <= \
	    __NetBSD_Version__)

#ifndef DIAGNOSTIC
#define DIAGNOSTIC 1
#endif

#define COHERENCY_UNIT CACHE_LINE_SIZE
#define coherency_unit ((size_t)COHERENCY_UNIT)
#define MAXCOMLEN      16

#define SET(word, bits)	  ((word) |= (bits))
#define CLR(word, bits)	  ((word) &= ~(bits))
#define ISSET(word, bits) ((word) & (bits))

/* Priorities are accepted and play no part. */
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
#define PCATCH	  0x100
#define PNORELOCK 0x200

#define PRI_NONE       (-1)
#define PRI_USER       0
#define PRI_KERNEL     64
#define PRI_KTHREAD    96
#define PRI_VM	       119
#define PRI_BIO	       111
#define PRI_KERNEL_RT  192
#define PRI_SOFTCLOCK  211
#define PRI_SOFTBIO    215
#define PRI_SOFTNET    219
#define PRI_SOFTSERIAL 223

/* These need hz, from <sys/kernel.h>. */
#define mstohz(ms) ((unsigned)((uint64_t)(ms) * (unsigned)hz / 1000))
#define hztoms(n)  ((unsigned)((uint64_t)(n)*1000 / (unsigned)hz))

#endif
