/* mutex(9). */
#ifndef M9_KERNEL_SYS_MUTEX_H
#define M9_KERNEL_SYS_MUTEX_H

#include <sys/_lock.h>

#include <machine/intr.h>

#define MTX_NOWITNESS 0x01
#define MTX_DUPOK     0x02

struct mutex {
	int mtx_wantipl;
	struct lock_object mtx_lock_obj;
	int mtx_oldipl;
};

#define __MUTEX_IPL(ipl) ((ipl) > IPL_MPFLOOR ? (ipl) : IPL_MPFLOOR)
#define MTX_LO_FLAGS(flags)                                            \
	(LO_INITIALIZED | (((flags)&MTX_DUPOK) != 0 ? LO_DUPOK : 0U) | \
	    (((flags)&MTX_NOWITNESS) != 0 ? 0U : LO_WITNESS))

#define MUTEX_INITIALIZER_FLAGS(ipl, name, flags)                            \
	{                                                                    \
		__MUTEX_IPL(ipl), { NULL, name, NULL, MTX_LO_FLAGS(flags) }, \
		    IPL_NONE                                                 \
	}
#define MUTEX_INITIALIZER(ipl) \
	MUTEX_INITIALIZER_FLAGS(ipl, __FILE__ ":" __XSTRING(__LINE__), 0)

__BEGIN_DECLS
void _mtx_init_flags(struct mutex *, int, const char *, int,
    const struct lock_type *) __KERNEL(_mtx_init_flags);
void mtx_enter(struct mutex *) __KERNEL(mtx_enter);
int mtx_enter_try(struct mutex *) __KERNEL(mtx_enter_try);
void mtx_leave(struct mutex *) __KERNEL(mtx_leave);
__END_DECLS

#define mtx_init_flags(mtx, ipl, name, flags) \
	M9K_WITH_LOCK_TYPE(                   \
	    #mtx, _mtx_init_flags(mtx, ipl, name, flags, &m9k_lock_type))
#define mtx_init(mtx, ipl) mtx_init_flags(mtx, ipl, NULL, 0)

__BEGIN_DECLS
int m9k_mtx_owned(const struct mutex *);
void m9k_mtx_assert(const struct mutex *, int owned, const char *function);
__END_DECLS

#define MUTEX_OLDIPL(mtx)	   (mtx)->mtx_oldipl
#define mtx_owned(mtx)		   m9k_mtx_owned(mtx)
#define MUTEX_ASSERT_LOCKED(mtx)   m9k_mtx_assert(mtx, 1, __func__)
#define MUTEX_ASSERT_UNLOCKED(mtx) m9k_mtx_assert(mtx, 0, __func__)

#endif
