/*
 * How NetBSD's releases differ.  The bundled headers are those of 7.0.  Where a
 * header shows a difference the header is asked, since a release branch may
 * gain it at any time.  A function that was only added is not listed here:
 * every tree gets it, and an older one never calls it.
 */
#ifndef DIALECT_NETBSD_RELEASE_H
#define DIALECT_NETBSD_RELEASE_H

#include "dialect/netbsd/netbsd.h"

#include <sys/malloc.h>
#include <sys/once.h>
#include <sys/pool.h>
#include <sys/time.h>

#if __NetBSD_Version__ >= 1000000000
/* A mutex spins or not by its IPL alone, whatever type it is given. */
#define MUTEX_TYPE_IS_IGNORED

/* LOCKDEBUG no longer follows a condition variable from birth to death. */
#define CONDVAR_IS_UNTRACKED

/* pool_prime() is given the whole reserve, not more of it, and cannot fail. */
#define POOL_PRIME_SETS_TOTAL

/* A get must say whether it may wait. */
#define POOL_NEEDS_WAIT_FLAG

/* workqueue_wait() returns at once in any handler of that queue. */
#define WORKER_NEVER_WAITS
#endif

/* if_detach() forgets to free the input queue, which is no driver's fault. */
#define INPUT_QUEUE_IS_LEAKED \
	(__NetBSD_Version__ >= 799002600 && __NetBSD_Version__ < 800000000)

#ifndef M_CANFAIL
#define M_CANFAIL 0 /* gone from newer trees */
#endif

#ifndef PR_ZERO
#define PR_ZERO 0 /* missing from older trees */
#endif

/* A once_t counts its users, and the last one undoes the work. */
#ifdef INIT_ONCE
#define ONCE_IS_COUNTED
#endif

/* These became macros, which read variables of other names. */
#ifdef time_second
#define m9k_time_second m9k_time__second
#define m9k_time_uptime m9k_time__uptime
#endif

/* <sys/device.h> no longer shows what a device_t points to. */
#if defined(M9_KERNEL_TREE) && __has_include(<sys/device_impl.h>)
#define DEVICE_IS_OPAQUE
#endif

/* A tree that has been cut down may lack what the machine is built on. */
#if !defined(M9_KERNEL_TREE) || \
    (__has_include(<dev/pci/pcivar.h>) && __has_include(<sys/device_if.h>))
#define HAS_MACHINE 1
#else
#define HAS_MACHINE 0
#endif
#if HAS_MACHINE && defined(M9_KERNEL_TREE) && __has_include(<net/if_media.h>)
#define HAS_NETWORK 1
#else
#define HAS_NETWORK 0
#endif
#if HAS_NETWORK || !defined(M9_KERNEL_TREE)
#define HAS_FILES 1
#else
#define HAS_FILES 0
#endif

#endif
