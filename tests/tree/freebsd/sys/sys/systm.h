#ifndef _SYS_SYSTM_H_
#define _SYS_SYSTM_H_

#include <sys/callout.h>
#include <sys/pcpu.h>

#define HASH_NOWAIT 0x01
#define HASH_WAITOK 0x02

extern int hz;

#endif
