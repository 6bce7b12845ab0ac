#ifndef M9_KERNEL_SYS_SYSTM_H
#define M9_KERNEL_SYS_SYSTM_H

#include <sys/callout.h>
#include <sys/libkern.h>

#include <machine/atomic.h>

#include <m9/sbintime.h>
#include <m9/systm.h>

#define KASSERT(e, message)                \
	do {                               \
		if (__predict_false(!(e))) \
			panic message;     \
	} while (0)
#define MPASS(e) \
	KASSERT(e, ("Assertion %s failed at %s:%d", #e, __FILE__, __LINE__))

#define HASH_NOWAIT 0x01
#define HASH_WAITOK 0x02

struct lock_object;
struct malloc_type;
struct mtx;
struct thread;

__BEGIN_DECLS

extern int bootverbose __KERNEL(bootverbose);

struct thread *_curthread(void) __KERNEL(_curthread);

void critical_enter(void) __KERNEL(critical_enter);
void critical_exit(void) __KERNEL(critical_exit);

void *hashinit(int, struct malloc_type *, u_long *) __KERNEL(hashinit);
void *hashinit_flags(int, struct malloc_type *, u_long *, int)
    __KERNEL(hashinit_flags);
void *phashinit(int, struct malloc_type *, u_long *) __KERNEL(phashinit);
void *phashinit_flags(int, struct malloc_type *, u_long *, int)
    __KERNEL(phashinit_flags);
void hashdestroy(void *, struct malloc_type *, u_long) __KERNEL(hashdestroy);

int _sleep(const void *, struct lock_object *, int, const char *, sbintime_t,
    sbintime_t, int) __KERNEL(_sleep);
int msleep_spin_sbt(const void *, struct mtx *, const char *, sbintime_t,
    sbintime_t, int) __KERNEL(msleep_spin_sbt);
int pause_sbt(const char *, sbintime_t, sbintime_t, int) __KERNEL(pause_sbt);
void wakeup(const void *) __KERNEL(wakeup);
void wakeup_one(const void *) __KERNEL(wakeup_one);

__END_DECLS

#define curthread _curthread()

#define msleep_sbt(chan, lock, pri, wmesg, sbt, pr, flags) \
	_sleep(chan, &(lock)->lock_object, pri, wmesg, sbt, pr, flags)
#define tsleep_sbt(chan, pri, wmesg, sbt, pr, flags) \
	_sleep(chan, NULL, pri, wmesg, sbt, pr, flags)
#define msleep(chan, lock, pri, wmesg, timo) \
	msleep_sbt(chan, lock, pri, wmesg, (timo)*tick_sbt, 0, C_HARDCLOCK)
#define tsleep(chan, pri, wmesg, timo) \
	tsleep_sbt(chan, pri, wmesg, (timo)*tick_sbt, 0, C_HARDCLOCK)
#define msleep_spin(chan, mtx, wmesg, timo) \
	msleep_spin_sbt(chan, mtx, wmesg, (timo)*tick_sbt, 0, C_HARDCLOCK)
#define pause(wmesg, timo) pause_sbt(wmesg, (timo)*tick_sbt, 0, C_HARDCLOCK)

/* FreeBSD keeps these for old drivers, and they do nothing there either. */
typedef uint32_t intrmask_t;
#define splbio()  ((intrmask_t)0)
#define splhigh() ((intrmask_t)0)
#define splimp()  ((intrmask_t)0)
#define splnet()  ((intrmask_t)0)
#define spltty()  ((intrmask_t)0)
#define splx(s)	  ((void)(s))

#endif
