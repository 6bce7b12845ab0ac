/*
 * The entry points are those of FreeBSD 10 and later.  An older tree calls the
 * same functions by other names, passes a mutex or an rwlock itself in place of
 * the address of its lock word, and counts timeouts in ticks.
 *
 * Later changes reach the stable branches at different times, so where a macro
 * of the tree's shows one, that is tested and not the version.
 */
#ifndef DIALECT_FREEBSD_RELEASE_H
#define DIALECT_FREEBSD_RELEASE_H

#if defined(M9_KERNEL_TREE) && __FreeBSD_version < 1000000
#define TREE_BEFORE_10

#define m9k__mtx_init		    m9k_mtx_init
#define m9k__mtx_destroy	    m9k_mtx_destroy
#define m9k___mtx_lock_flags	    m9k__mtx_lock_flags
#define m9k___mtx_unlock_flags	    m9k__mtx_unlock_flags
#define m9k___mtx_lock_spin_flags   m9k__mtx_lock_spin_flags
#define m9k___mtx_unlock_spin_flags m9k__mtx_unlock_spin_flags
#define m9k__mtx_trylock_flags_	    m9k__mtx_trylock
#define m9k___mtx_assert	    m9k__mtx_assert
#define m9k_thread_lock_flags_	    m9k__thread_lock_flags

#define m9k_sx_try_slock_   m9k__sx_try_slock
#define m9k_sx_try_xlock_   m9k__sx_try_xlock
#define m9k_sx_try_upgrade_ m9k__sx_try_upgrade
#define m9k_sx_downgrade_   m9k__sx_downgrade

#define m9k__rw_init_flags     m9k_rw_init_flags
#define m9k__rw_destroy	       m9k_rw_destroy
#define m9k___rw_rlock	       m9k__rw_rlock
#define m9k__rw_wlock_cookie   m9k__rw_wlock
#define m9k__rw_runlock_cookie m9k__rw_runlock
#define m9k__rw_wunlock_cookie m9k__rw_wunlock
#define m9k___rw_try_rlock     m9k__rw_try_rlock
#define m9k___rw_try_wlock     m9k__rw_try_wlock
#define m9k___rw_try_upgrade   m9k__rw_try_upgrade
#define m9k___rw_downgrade     m9k__rw_downgrade
#define m9k__rw_wowned	       m9k_rw_wowned
#define m9k___rw_assert	       m9k__rw_assert

#define m9k_msleep_spin_sbt	  m9k_msleep_spin
#define m9k_pause_sbt		  m9k_pause
#define m9k__cv_timedwait_sbt	  m9k__cv_timedwait
#define m9k__cv_timedwait_sig_sbt m9k__cv_timedwait_sig

#define MTX_NEW 0
#define SX_NEW	0
#define RW_NEW	0
#define RM_NEW	0

#define LOCK_OF(cookie) ((struct lock_object *)(uintptr_t)(cookie))

#define TIMEOUT_PARAMETERS  int timo
#define TIMEOUT_IS_SET	    (timo != 0)
#define TIMEOUT_IS_NEGATIVE (timo < 0)
#define TIMEOUT_NANOSECONDS ticks_to_nanoseconds(MAX(timo, 1))
#else
#define LOCK_OF(cookie) (((struct lock_object *)(uintptr_t)(cookie)) - 1)

#define TIMEOUT_PARAMETERS  sbintime_t sbt, sbintime_t pr __unused, int flags
#define TIMEOUT_IS_SET	    (sbt != 0)
#define TIMEOUT_IS_NEGATIVE (sbt < 0)
#define TIMEOUT_NANOSECONDS sbt_to_delay(sbt, flags)

/* How long from now a time is, given with the C_* flags of callout(9). */
uint64_t sbt_to_delay(sbintime_t, int flags);
#endif

/* Before 12, foo_SYSINIT_FLAGS() had a structure and a function of its own. */
#if defined(M9_KERNEL_TREE) && __FreeBSD_version < 1200000
#define TREE_BEFORE_12
#endif

/* Before 13, priv_check_cred() took flags too. */
#if __FreeBSD_version < 1300005
#define PRIVILEGE_PARAMETERS int privilege __unused, int flags __unused
#else
#define PRIVILEGE_PARAMETERS int privilege __unused
#endif

/* Where ppsratecheck() is a macro, this is the function behind it. */
#ifdef ppsratecheck
#define m9k_ppsratecheck m9k_eventratecheck
#endif

/* Flags that 14 or 15 added. */
#ifndef PNOLOCK
#define PNOLOCK 0
#endif
#ifndef CALLOUT_TRYLOCK
#define CALLOUT_TRYLOCK 0
#endif

/*
 * Since 14.2, free() takes a block from contigmalloc() too.  In 15 contigfree()
 * is no more than another name for it.
 */
#define FREE_TAKES_CONTIGUOUS (__FreeBSD_version >= 1401500)
#define CONTIGFREE_IS_FREE    (__FreeBSD_version >= 1500000)

/* After 13.0, a callout may have a spin mutex. */
#define SPIN_LOCKED_CALLOUTS (__FreeBSD_version >= 1300500)

/* In 15 a resource is released without its type and rid. */
#if __FreeBSD_version >= 1500015
#define RESOURCE_KNOWS_ITS_TYPE
#endif

/* With bus_attach_children(), bus_generic_detach() began to delete them. */
#if __FreeBSD_version >= 1500029
#define DETACH_DELETES_CHILDREN
#endif

/* The second word of a malloc type, which tells it from any other memory. */
#ifdef M_VERSION
#define TYPE_MARK M_VERSION
#define ks_mark	  ks_version
#else
#define TYPE_MARK M_MAGIC
#define ks_mark	  ks_magic
#endif

#endif
