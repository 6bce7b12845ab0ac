/* rmlock(9). */
#ifndef M9_KERNEL_SYS_RMLOCK_H
#define M9_KERNEL_SYS_RMLOCK_H

#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/lock.h>

struct rmlock {
	struct lock_object lock_object;
};

struct rm_priotracker {
	int rmp_flags;
};

struct rm_args {
	struct rmlock *ra_rm;
	const char *ra_desc;
	int ra_flags;
};

#define RM_NOWITNESS 0x01
#define RM_RECURSE   0x02
#define RM_SLEEPABLE 0x04
#define RM_NEW	     0x08

__BEGIN_DECLS
void rm_init(struct rmlock *, const char *) __KERNEL(rm_init);
void rm_init_flags(struct rmlock *, const char *, int) __KERNEL(rm_init_flags);
void rm_destroy(struct rmlock *) __KERNEL(rm_destroy);
void rm_sysinit(void *) __KERNEL(rm_sysinit);
int rm_wowned(const struct rmlock *) __KERNEL(rm_wowned);
void _rm_wlock_debug(struct rmlock *, const char *, int)
    __KERNEL(_rm_wlock_debug);
void _rm_wunlock_debug(struct rmlock *, const char *, int)
    __KERNEL(_rm_wunlock_debug);
int _rm_rlock_debug(struct rmlock *, struct rm_priotracker *, int, const char *,
    int) __KERNEL(_rm_rlock_debug);
void _rm_runlock_debug(struct rmlock *, struct rm_priotracker *, const char *,
    int) __KERNEL(_rm_runlock_debug);
void _rm_assert(const struct rmlock *, int, const char *, int)
    __KERNEL(_rm_assert);
__END_DECLS

#define rm_wlock(rm)		  _rm_wlock_debug(rm, M9K_HERE)
#define rm_wunlock(rm)		  _rm_wunlock_debug(rm, M9K_HERE)
#define rm_rlock(rm, tracker)	  ((void)_rm_rlock_debug(rm, tracker, 0, M9K_HERE))
#define rm_try_rlock(rm, tracker) _rm_rlock_debug(rm, tracker, 1, M9K_HERE)
#define rm_runlock(rm, tracker)	  _rm_runlock_debug(rm, tracker, M9K_HERE)
#define rm_assert(rm, what)	  _rm_assert(rm, what, M9K_HERE)
#define rm_sleep		  msleep

#define RM_SYSINIT_FLAGS(name, rm, desc, flags)                      \
	static struct rm_args name##_args = { rm, desc, flags };     \
	SYSINIT(name##_rm, SI_SUB_LOCK, SI_ORDER_MIDDLE, rm_sysinit, \
	    &name##_args);                                           \
	SYSUNINIT(name##_rm, SI_SUB_LOCK, SI_ORDER_MIDDLE, rm_destroy, rm)
#define RM_SYSINIT(name, rm, desc) RM_SYSINIT_FLAGS(name, rm, desc, 0)

#endif
