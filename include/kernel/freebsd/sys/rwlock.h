/* rwlock(9). */
#ifndef M9_KERNEL_SYS_RWLOCK_H
#define M9_KERNEL_SYS_RWLOCK_H

#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/lock.h>

struct rwlock {
	struct lock_object lock_object;
	volatile uintptr_t rw_lock;
};

struct rw_args {
	void *ra_rw;
	const char *ra_desc;
	int ra_flags;
};

#define RW_DUPOK     0x01
#define RW_NOPROFILE 0x02
#define RW_NOWITNESS 0x04
#define RW_QUIET     0x08
#define RW_RECURSE   0x10
#define RW_NEW	     0x20

__BEGIN_DECLS
void _rw_init_flags(volatile void *, const char *, int)
    __KERNEL(_rw_init_flags);
void _rw_destroy(volatile void *) __KERNEL(_rw_destroy);
void rw_sysinit(void *) __KERNEL(rw_sysinit);
void __rw_rlock(volatile void *, const char *, int) __KERNEL(__rw_rlock);
void _rw_wlock_cookie(volatile void *, const char *, int)
    __KERNEL(_rw_wlock_cookie);
void _rw_runlock_cookie(volatile void *, const char *, int)
    __KERNEL(_rw_runlock_cookie);
void _rw_wunlock_cookie(volatile void *, const char *, int)
    __KERNEL(_rw_wunlock_cookie);
int __rw_try_rlock(volatile void *, const char *, int) __KERNEL(__rw_try_rlock);
int __rw_try_wlock(volatile void *, const char *, int) __KERNEL(__rw_try_wlock);
int __rw_try_upgrade(volatile void *, const char *, int)
    __KERNEL(__rw_try_upgrade);
void __rw_downgrade(volatile void *, const char *, int)
    __KERNEL(__rw_downgrade);
int _rw_wowned(const volatile void *) __KERNEL(_rw_wowned);
void __rw_assert(const volatile void *, int, const char *, int)
    __KERNEL(__rw_assert);
__END_DECLS

#define rw_init_flags(rw, name, opts) _rw_init_flags(&(rw)->rw_lock, name, opts)
#define rw_init(rw, name)	      rw_init_flags(rw, name, 0)
#define rw_destroy(rw)		      _rw_destroy(&(rw)->rw_lock)
#define rw_rlock(rw)		      __rw_rlock(&(rw)->rw_lock, M9K_HERE)
#define rw_wlock(rw)		      _rw_wlock_cookie(&(rw)->rw_lock, M9K_HERE)
#define rw_runlock(rw)		      _rw_runlock_cookie(&(rw)->rw_lock, M9K_HERE)
#define rw_wunlock(rw)		      _rw_wunlock_cookie(&(rw)->rw_lock, M9K_HERE)
#define rw_unlock(rw)		      (rw_wowned(rw) ? rw_wunlock(rw) : rw_runlock(rw))
#define rw_try_rlock(rw)	      __rw_try_rlock(&(rw)->rw_lock, M9K_HERE)
#define rw_try_wlock(rw)	      __rw_try_wlock(&(rw)->rw_lock, M9K_HERE)
#define rw_try_upgrade(rw)	      __rw_try_upgrade(&(rw)->rw_lock, M9K_HERE)
#define rw_downgrade(rw)	      __rw_downgrade(&(rw)->rw_lock, M9K_HERE)
#define rw_wowned(rw)		      _rw_wowned(&(rw)->rw_lock)
#define rw_assert(rw, what)	      __rw_assert(&(rw)->rw_lock, what, M9K_HERE)
#define rw_initialized(rw)	      lock_initialized(&(rw)->lock_object)
#define rw_sleep		      msleep

#define RW_SYSINIT_FLAGS(name, rw, desc, flags)                         \
	static struct rw_args name##_args = { rw, desc, flags };        \
	SYSINIT(name##_rw, SI_SUB_LOCK, SI_ORDER_MIDDLE, rw_sysinit,    \
	    &name##_args);                                              \
	SYSUNINIT(name##_rw, SI_SUB_LOCK, SI_ORDER_MIDDLE, _rw_destroy, \
	    &(rw)->rw_lock)
#define RW_SYSINIT(name, rw, desc) RW_SYSINIT_FLAGS(name, rw, desc, 0)

#endif
