#ifndef _SYS_RWLOCK_H_
#define _SYS_RWLOCK_H_

#if TREE_DATE < 20250721
#define _rw_init_flags newer_rw_init_flags
#include <borrowed/rwlock.h>
#undef _rw_init_flags
#undef rw_init_flags
void _rw_init_flags(
    struct rwlock *, const char *, int, const struct lock_type *);
#define rw_init_flags(rwl, name, flags) _rw_init_flags(rwl, name, flags, NULL)
#else
#include <borrowed/rwlock.h>
#define rw_init_flags_trace(rwl, name, flags, trace) \
	_rw_init_flags(rwl, name, flags, NULL, trace)
#endif

#if TREE_DATE < 20250104
#define RWLOCK_WAIT 0x01
#endif
#if TREE_DATE < 20250129
#undef RW_UPGRADE
#endif
#if TREE_DATE < 20250518
#define RW_SLEEPFAIL 0x0020
#endif

/* Without its overlay, this never sees an owner. */
#define RWLOCK_OWNER(rwl) NULL

#endif
