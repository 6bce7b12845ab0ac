#ifndef _SYS_CALLOUT_H_
#define _SYS_CALLOUT_H_

#include <m9/sbintime.h>

struct lock_object;

struct callout {
	void *c_links;
	void *c_arg;
	void (*c_func)(void *);
	struct lock_object *c_lock;
	short c_flags;
};

#define CALLOUT_ACTIVE	       0x02
#define CALLOUT_RETURNUNLOCKED 0x10
#define CALLOUT_SHAREDLOCK     0x20
#if __FreeBSD_version >= 1500000
#define CALLOUT_TRYLOCK 0x01
#endif

void _callout_init_lock(struct callout *, struct lock_object *, int);
#define callout_init_mtx(c, m, flags) \
	_callout_init_lock(c, &(m)->lock_object, flags)

#if __FreeBSD_version >= 1000000
int callout_reset_sbt_on(struct callout *, sbintime_t, sbintime_t,
    void (*)(void *), void *, int, int);
#define callout_reset(c, timo, fn, arg) \
	callout_reset_sbt_on(c, (timo)*tick_sbt, 0, fn, arg, -1, C_HARDCLOCK)
#else
int callout_reset_on(struct callout *, int, void (*)(void *), void *, int);
#define callout_reset(c, timo, fn, arg) callout_reset_on(c, timo, fn, arg, 0)
#endif

#if __FreeBSD_version >= 1100000 && __FreeBSD_version < 1500000
int _callout_stop_safe(struct callout *, int, void (*)(void *));
#define callout_stop(c)		   _callout_stop_safe(c, 0, NULL)
#define callout_drain(c)	   _callout_stop_safe(c, 1, NULL)
#define callout_async_drain(c, fn) _callout_stop_safe(c, 0, fn)
#else
int _callout_stop_safe(struct callout *, int);
#define callout_stop(c)	 _callout_stop_safe(c, 0)
#define callout_drain(c) _callout_stop_safe(c, 1)
#endif

#endif
