#ifndef _SYS_SYSTM_H_
#define _SYS_SYSTM_H_

#include <sys/callout.h>
#include <sys/pcpu.h>

#define HASH_NOWAIT 0x01
#define HASH_WAITOK 0x02

extern int hz;

void wakeup(const void *);

#if __FreeBSD_version >= 1000000
int _sleep(const void *, struct lock_object *, int, const char *, sbintime_t,
    sbintime_t, int);
int pause_sbt(const char *, sbintime_t, sbintime_t, int);
#define tsleep(channel, priority, wmesg, timo) \
	_sleep(channel, NULL, priority, wmesg, (timo)*tick_sbt, 0, C_HARDCLOCK)
#define pause(wmesg, timo) pause_sbt(wmesg, (timo)*tick_sbt, 0, C_HARDCLOCK)
#else
int _sleep(void *, struct lock_object *, int, const char *, int);
int pause(const char *, int);
#define tsleep(channel, priority, wmesg, timo) \
	_sleep(channel, NULL, priority, wmesg, timo)
#endif

#if __FreeBSD_version >= 1500000
extern bool scheduler_stopped;
#define SCHEDULER_STOPPED() scheduler_stopped

extern void *poisoned_buf;
#define DEBUG_POISON_POINTER(p) ((p) = poisoned_buf)
#endif

#endif
