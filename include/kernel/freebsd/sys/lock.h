/* What FreeBSD's locks share.  Who holds one is known only to the simulator. */
#ifndef M9_KERNEL_SYS_LOCK_H
#define M9_KERNEL_SYS_LOCK_H

#include <sys/types.h>

struct thread;

struct lock_object {
	const char *lo_name;
	u_int lo_flags;
};

#define LO_INITIALIZED 0x00010000
#define LO_RECURSABLE  0x00080000

#define LOP_QUIET 0x02
#define LOP_DUPOK 0x10

#define LA_UNLOCKED    0x00
#define LA_LOCKED      0x01
#define LA_SLOCKED     0x02
#define LA_XLOCKED     0x04
#define LA_RECURSED    0x08
#define LA_NOTRECURSED 0x10

/* For rwlock(9) and rmlock(9) alike. */
#define RA_LOCKED      LA_LOCKED
#define RA_RLOCKED     LA_SLOCKED
#define RA_WLOCKED     LA_XLOCKED
#define RA_UNLOCKED    LA_UNLOCKED
#define RA_RECURSED    LA_RECURSED
#define RA_NOTRECURSED LA_NOTRECURSED

#define LOCK_FILE __FILE__
#define LOCK_LINE __LINE__
#define M9K_HERE  LOCK_FILE, LOCK_LINE

#define WARN_GIANTOK 0x01
#define WARN_PANIC   0x02
#define WARN_SLEEPOK 0x04

#define WITNESS_WARN(...) ((void)witness_warn(__VA_ARGS__))

#define lock_initialized(lo) ((lo)->lo_flags & LO_INITIALIZED)

__BEGIN_DECLS
int witness_warn(int, struct lock_object *, const char *, ...)
    __KERNEL(witness_warn);

/* How many times the caller holds it exclusively. */
u_int _lock_depth(const struct lock_object *) __KERNEL(_lock_depth);
struct thread *_lock_owner(const struct lock_object *) __KERNEL(_lock_owner);
__END_DECLS

#endif
