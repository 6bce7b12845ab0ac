/* rwlock(9). */
#ifndef M9_KERNEL_SYS_RWLOCK_H
#define M9_KERNEL_SYS_RWLOCK_H

#include <sys/_lock.h>

#define RWL_DUPOK     0x01
#define RWL_NOWITNESS 0x02
#define RWL_IS_VNODE  0x04

#define RW_WRITE       0x0001
#define RW_READ	       0x0002
#define RW_DOWNGRADE   0x0004
#define RW_UPGRADE     0x0005
#define RW_OPMASK      0x0007
#define RW_INTR	       0x0010
#define RW_NOSLEEP     0x0040
#define RW_RECURSEFAIL 0x0080
#define RW_DUPOK       0x0100

/* From rw_status(): another thread is the writer. */
#define RW_WRITE_OTHER 0x0100

struct rwlock {
	const char *rwl_name;
	struct lock_object rwl_lock_obj;
};

struct rrwlock {
	struct rwlock rrwl_lock;
};

#define RWLOCK_LO_FLAGS(flags)                                         \
	(LO_INITIALIZED | (((flags)&RWL_DUPOK) != 0 ? LO_DUPOK : 0U) | \
	    (((flags)&RWL_IS_VNODE) != 0 ? LO_IS_VNODE : 0U) |         \
	    (((flags)&RWL_NOWITNESS) != 0 ? 0U : LO_WITNESS))
#define RRWLOCK_LO_FLAGS(flags) (RWLOCK_LO_FLAGS(flags) | LO_RECURSABLE)

#define RWLOCK_INITIALIZER(name)                             \
	{                                                    \
		name,                                        \
		{                                            \
			NULL, name, NULL, RWLOCK_LO_FLAGS(0) \
		}                                            \
	}

__BEGIN_DECLS

void _rw_init_flags(struct rwlock *, const char *, int,
    const struct lock_type *, int) __KERNEL(_rw_init_flags);
int rw_enter(struct rwlock *, int) __KERNEL(rw_enter);
void rw_enter_read(struct rwlock *) __KERNEL(rw_enter_read);
void rw_enter_write(struct rwlock *) __KERNEL(rw_enter_write);
void rw_exit(struct rwlock *) __KERNEL(rw_exit);
void rw_exit_read(struct rwlock *) __KERNEL(rw_exit_read);
void rw_exit_write(struct rwlock *) __KERNEL(rw_exit_write);
int rw_status(struct rwlock *) __KERNEL(rw_status);

void rw_assert_wrlock(struct rwlock *) __KERNEL(rw_assert_wrlock);
void rw_assert_rdlock(struct rwlock *) __KERNEL(rw_assert_rdlock);
void rw_assert_anylock(struct rwlock *) __KERNEL(rw_assert_anylock);
void rw_assert_unlocked(struct rwlock *) __KERNEL(rw_assert_unlocked);

void _rrw_init_flags(struct rrwlock *, const char *, int,
    const struct lock_type *) __KERNEL(_rrw_init_flags);
int rrw_enter(struct rrwlock *, int) __KERNEL(rrw_enter);
void rrw_exit(struct rrwlock *) __KERNEL(rrw_exit);
int rrw_status(struct rrwlock *) __KERNEL(rrw_status);

__END_DECLS

#define rw_init_flags(rwl, name, flags) \
	M9K_WITH_LOCK_TYPE(             \
	    #rwl, _rw_init_flags(rwl, name, flags, &m9k_lock_type, 0))
#define rrw_init_flags(rrwl, name, flags) \
	M9K_WITH_LOCK_TYPE(               \
	    #rrwl, _rrw_init_flags(rrwl, name, flags, &m9k_lock_type))
#define rw_init(rwl, name)   rw_init_flags(rwl, name, 0)
#define rrw_init(rrwl, name) rrw_init_flags(rrwl, name, 0)

#define rw_read_held(rwl)  (rw_status(rwl) == RW_READ)
#define rw_write_held(rwl) (rw_status(rwl) == RW_WRITE)
#define rw_lock_held(rwl)  ((rw_status(rwl) & (RW_READ | RW_WRITE)) != 0)

#endif
