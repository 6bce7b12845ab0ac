/* callout(9), on the virtual clock. */
#ifndef M9_KERNEL_SYS_CALLOUT_H
#define M9_KERNEL_SYS_CALLOUT_H

#include <m9/sbintime.h>

struct lock_object;

typedef void callout_func_t(void *);
typedef void timeout_t(void *);

struct callout {
	void *c_links; /* the simulator's */
	void *c_arg;
	callout_func_t *c_func;
	struct lock_object *c_lock;
	short c_flags;
};

#define CALLOUT_ACTIVE	       0x02
#define CALLOUT_MPSAFE	       0x08
#define CALLOUT_RETURNUNLOCKED 0x10
#define CALLOUT_SHAREDLOCK     0x20

#define CS_DRAIN 0x01

__BEGIN_DECLS
void callout_init(struct callout *, int) __KERNEL(callout_init);
void _callout_init_lock(struct callout *, struct lock_object *, int)
    __KERNEL(_callout_init_lock);
int callout_reset_sbt_on(struct callout *, sbintime_t, sbintime_t,
    callout_func_t *, void *, int, int) __KERNEL(callout_reset_sbt_on);
int callout_schedule(struct callout *, int) __KERNEL(callout_schedule);
int callout_schedule_on(struct callout *, int, int)
    __KERNEL(callout_schedule_on);
int _callout_stop_safe(struct callout *, int, callout_func_t *)
    __KERNEL(_callout_stop_safe);
int _callout_pending(const struct callout *) __KERNEL(_callout_pending);
__END_DECLS

/* A lock begins with its lock_object, and may be NULL. */
#define callout_init_mtx(c, lock, flags) \
	_callout_init_lock(c, (struct lock_object *)(lock), flags)
#define callout_init_rw callout_init_mtx
#define callout_init_rm callout_init_mtx

#define callout_reset_sbt(c, sbt, pr, fn, arg, flags) \
	callout_reset_sbt_on(c, sbt, pr, fn, arg, -1, flags)
#define callout_reset_on(c, timo, fn, arg, cpu) \
	callout_reset_sbt_on(c, (timo)*tick_sbt, 0, fn, arg, cpu, C_HARDCLOCK)
#define callout_reset(c, timo, fn, arg) callout_reset_on(c, timo, fn, arg, -1)
#define callout_reset_curcpu		callout_reset
#define callout_schedule_sbt(c, sbt, pr, flags) \
	callout_reset_sbt(c, sbt, pr, (c)->c_func, (c)->c_arg, flags)

#define callout_stop(c)		   _callout_stop_safe(c, 0, NULL)
#define callout_drain(c)	   _callout_stop_safe(c, CS_DRAIN, NULL)
#define callout_async_drain(c, fn) _callout_stop_safe(c, 0, fn)
#define callout_pending(c)	   _callout_pending(c)
#define callout_active(c)	   ((c)->c_flags & CALLOUT_ACTIVE)
#define callout_deactivate(c)	   ((c)->c_flags &= ~CALLOUT_ACTIVE)

#endif
