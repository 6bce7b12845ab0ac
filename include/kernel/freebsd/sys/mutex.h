/* mutex(9). */
#ifndef M9_KERNEL_SYS_MUTEX_H
#define M9_KERNEL_SYS_MUTEX_H

#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/lock.h>

struct mtx {
	struct lock_object lock_object;
	volatile uintptr_t mtx_lock;
};

struct mtx_args {
	void *ma_mtx;
	const char *ma_desc;
	int ma_opts;
};

#define MTX_DEF	      0x00
#define MTX_SPIN      0x01
#define MTX_RECURSE   0x04
#define MTX_NOWITNESS 0x08
#define MTX_NOPROFILE 0x20
#define MTX_NEW	      0x40
#define MTX_QUIET     LOP_QUIET
#define MTX_DUPOK     LOP_DUPOK

#define MA_OWNED       LA_XLOCKED
#define MA_NOTOWNED    LA_UNLOCKED
#define MA_RECURSED    LA_RECURSED
#define MA_NOTRECURSED LA_NOTRECURSED

#define MTX_NETWORK_LOCK "network driver"

__BEGIN_DECLS

extern struct mtx Giant __KERNEL(Giant);

void _mtx_init(volatile void *, const char *, const char *, int)
    __KERNEL(_mtx_init);
void _mtx_destroy(volatile void *) __KERNEL(_mtx_destroy);
void mtx_sysinit(void *) __KERNEL(mtx_sysinit);
void __mtx_lock_flags(volatile void *, int, const char *, int)
    __KERNEL(__mtx_lock_flags);
void __mtx_unlock_flags(volatile void *, int, const char *, int)
    __KERNEL(__mtx_unlock_flags);
int _mtx_trylock_flags_(volatile void *, int, const char *, int)
    __KERNEL(_mtx_trylock_flags_);
void __mtx_lock_spin_flags(volatile void *, int, const char *, int)
    __KERNEL(__mtx_lock_spin_flags);
void __mtx_unlock_spin_flags(volatile void *, int, const char *, int)
    __KERNEL(__mtx_unlock_spin_flags);
int __mtx_trylock_spin_flags(volatile void *, int, const char *, int)
    __KERNEL(__mtx_trylock_spin_flags);
void __mtx_assert(const volatile void *, int, const char *, int)
    __KERNEL(__mtx_assert);

__END_DECLS

#define mtx_init(m, name, type, opts) \
	_mtx_init(&(m)->mtx_lock, name, type, opts)
#define mtx_destroy(m) _mtx_destroy(&(m)->mtx_lock)

#define mtx_lock_flags(m, opts) __mtx_lock_flags(&(m)->mtx_lock, opts, M9K_HERE)
#define mtx_unlock_flags(m, opts) \
	__mtx_unlock_flags(&(m)->mtx_lock, opts, M9K_HERE)
#define mtx_trylock_flags(m, opts) \
	_mtx_trylock_flags_(&(m)->mtx_lock, opts, M9K_HERE)
#define mtx_lock_spin_flags(m, opts) \
	__mtx_lock_spin_flags(&(m)->mtx_lock, opts, M9K_HERE)
#define mtx_unlock_spin_flags(m, opts) \
	__mtx_unlock_spin_flags(&(m)->mtx_lock, opts, M9K_HERE)
#define mtx_trylock_spin_flags(m, opts) \
	__mtx_trylock_spin_flags(&(m)->mtx_lock, opts, M9K_HERE)

#define mtx_lock(m)	    mtx_lock_flags(m, 0)
#define mtx_unlock(m)	    mtx_unlock_flags(m, 0)
#define mtx_trylock(m)	    mtx_trylock_flags(m, 0)
#define mtx_lock_spin(m)    mtx_lock_spin_flags(m, 0)
#define mtx_unlock_spin(m)  mtx_unlock_spin_flags(m, 0)
#define mtx_trylock_spin(m) mtx_trylock_spin_flags(m, 0)

#define mtx_assert(m, what) __mtx_assert(&(m)->mtx_lock, what, M9K_HERE)
#define mtx_initialized(m)  lock_initialized(&(m)->lock_object)
#define mtx_owned(m)	    (_lock_depth(&(m)->lock_object) != 0)
#define mtx_recursed(m)	    (_lock_depth(&(m)->lock_object) > 1)
#define mtx_name(m)	    ((m)->lock_object.lo_name)
#define mtx_sleep	    msleep

#define GIANT_REQUIRED mtx_assert(&Giant, MA_OWNED)

#define MTX_SYSINIT(name, m, desc, opts)                                  \
	static struct mtx_args name##_args = { m, desc, opts };           \
	SYSINIT(name##_mtx, SI_SUB_LOCK, SI_ORDER_MIDDLE, mtx_sysinit,    \
	    &name##_args);                                                \
	SYSUNINIT(name##_mtx, SI_SUB_LOCK, SI_ORDER_MIDDLE, _mtx_destroy, \
	    &(m)->mtx_lock)

#endif
