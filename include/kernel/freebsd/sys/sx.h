/* sx(9). */
#ifndef M9_KERNEL_SYS_SX_H
#define M9_KERNEL_SYS_SX_H

#include <sys/systm.h>
#include <sys/kernel.h>
#include <sys/lock.h>

struct sx {
	struct lock_object lock_object;
};

struct sx_args {
	struct sx *sa_sx;
	const char *sa_desc;
	int sa_flags;
};

#define SX_DUPOK      0x01
#define SX_NOPROFILE  0x02
#define SX_NOWITNESS  0x04
#define SX_QUIET      0x08
#define SX_NOADAPTIVE 0x10
#define SX_RECURSE    0x20
#define SX_NEW	      0x40

#define SA_LOCKED      LA_LOCKED
#define SA_SLOCKED     LA_SLOCKED
#define SA_XLOCKED     LA_XLOCKED
#define SA_UNLOCKED    LA_UNLOCKED
#define SA_RECURSED    LA_RECURSED
#define SA_NOTRECURSED LA_NOTRECURSED
#define SX_LOCKED      LA_LOCKED
#define SX_SLOCKED     LA_SLOCKED
#define SX_XLOCKED     LA_XLOCKED
#define SX_UNLOCKED    LA_UNLOCKED

__BEGIN_DECLS
void sx_init_flags(struct sx *, const char *, int) __KERNEL(sx_init_flags);
void sx_destroy(struct sx *) __KERNEL(sx_destroy);
void sx_sysinit(void *) __KERNEL(sx_sysinit);
int _sx_slock(struct sx *, int, const char *, int) __KERNEL(_sx_slock);
int _sx_xlock(struct sx *, int, const char *, int) __KERNEL(_sx_xlock);
void _sx_sunlock(struct sx *, const char *, int) __KERNEL(_sx_sunlock);
void _sx_xunlock(struct sx *, const char *, int) __KERNEL(_sx_xunlock);
int sx_try_slock_(struct sx *, const char *, int) __KERNEL(sx_try_slock_);
int sx_try_xlock_(struct sx *, const char *, int) __KERNEL(sx_try_xlock_);
int sx_try_upgrade_(struct sx *, const char *, int) __KERNEL(sx_try_upgrade_);
void sx_downgrade_(struct sx *, const char *, int) __KERNEL(sx_downgrade_);
void _sx_assert(const struct sx *, int, const char *, int) __KERNEL(_sx_assert);
__END_DECLS

#define sx_init(sx, desc)   sx_init_flags(sx, desc, 0)
#define sx_slock_sig(sx)    _sx_slock(sx, 0, M9K_HERE)
#define sx_xlock_sig(sx)    _sx_xlock(sx, 0, M9K_HERE)
#define sx_slock(sx)	    ((void)sx_slock_sig(sx))
#define sx_xlock(sx)	    ((void)sx_xlock_sig(sx))
#define sx_sunlock(sx)	    _sx_sunlock(sx, M9K_HERE)
#define sx_xunlock(sx)	    _sx_xunlock(sx, M9K_HERE)
#define sx_unlock(sx)	    (sx_xlocked(sx) ? sx_xunlock(sx) : sx_sunlock(sx))
#define sx_try_slock(sx)    sx_try_slock_(sx, M9K_HERE)
#define sx_try_xlock(sx)    sx_try_xlock_(sx, M9K_HERE)
#define sx_try_upgrade(sx)  sx_try_upgrade_(sx, M9K_HERE)
#define sx_downgrade(sx)    sx_downgrade_(sx, M9K_HERE)
#define sx_assert(sx, what) _sx_assert(sx, what, M9K_HERE)
#define sx_xlocked(sx)	    (_lock_depth(&(sx)->lock_object) != 0)
#define sx_xholder(sx)	    _lock_owner(&(sx)->lock_object)
#define sx_sleep	    msleep

#define SX_SYSINIT_FLAGS(name, sx, desc, flags)                      \
	static struct sx_args name##_args = { sx, desc, flags };     \
	SYSINIT(name##_sx, SI_SUB_LOCK, SI_ORDER_MIDDLE, sx_sysinit, \
	    &name##_args);                                           \
	SYSUNINIT(name##_sx, SI_SUB_LOCK, SI_ORDER_MIDDLE, sx_destroy, sx)
#define SX_SYSINIT(name, sx, desc) SX_SYSINIT_FLAGS(name, sx, desc, 0)

#endif
