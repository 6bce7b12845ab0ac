/*
 * How the trees from OpenBSD 7.0 on differ from the newest, which the bundled
 * headers follow.  The version macro changes twice a year and these changed in
 * between, so each is read from the tree's own headers where they show it.
 */
#ifndef DIALECT_OPENBSD_RELEASE_H
#define DIALECT_OPENBSD_RELEASE_H

#ifdef M9_KERNEL_TREE
/*
 * Two functions lost parameters while no macro changed, and #if cannot look at
 * a prototype.  So a flag for each old form is saved and undefined, and the
 * function's name is a macro while its header is read: if the prototype has
 * the old number of parameters, the macro restores the flag.  For this to work,
 * nothing may include <sys/systm.h> or <sys/pool.h> before this file.
 */
#define SLEEP_SETUP_TAKES_TIMEOUT   /* until June 2023 */
#define SLEEP_FINISH_TAKES_PRIORITY /* from then until July 2023 */
#define POOL_LIMIT_TAKES_WARNING    /* until May 2025 */
#pragma push_macro("SLEEP_SETUP_TAKES_TIMEOUT")
#pragma push_macro("SLEEP_FINISH_TAKES_PRIORITY")
#pragma push_macro("POOL_LIMIT_TAKES_WARNING")
#undef SLEEP_SETUP_TAKES_TIMEOUT
#undef SLEEP_FINISH_TAKES_PRIORITY
#undef POOL_LIMIT_TAKES_WARNING

#define sleep_setup_with_5 _Pragma("pop_macro(\"SLEEP_SETUP_TAKES_TIMEOUT\")")
#define sleep_setup_with_4 _Pragma("pop_macro(\"SLEEP_FINISH_TAKES_PRIORITY\")")
#define sleep_setup_with_3
#define pool_sethardlimit_with_4 \
	_Pragma("pop_macro(\"POOL_LIMIT_TAKES_WARNING\")")
#define pool_sethardlimit_with_2

#define PASTE_SIXTH(prefix, a, b, c, d, e, sixth, ...) prefix##sixth
#define COUNT_PARAMETERS(prefix, ...) \
	PASTE_SIXTH(prefix, __VA_ARGS__, 5, 4, 3, 2, 1, 0)

#define sleep_setup(...)                                 \
	COUNT_PARAMETERS(sleep_setup_with_, __VA_ARGS__) \
	sleep_setup(__VA_ARGS__)
#define pool_sethardlimit(...)                                 \
	COUNT_PARAMETERS(pool_sethardlimit_with_, __VA_ARGS__) \
	pool_sethardlimit(__VA_ARGS__)
#endif

#include <sys/param.h>
#include <sys/systm.h>
#include <sys/pool.h>
#include <sys/rwlock.h>
#include <sys/timeout.h>

#undef sleep_setup
#undef pool_sethardlimit

#define HAS_TYPE(name, type) \
	__builtin_types_compatible_p(__typeof__(name), type)
#define INT_IF(condition) \
	__typeof__(__builtin_choose_expr(condition, 0, (uint64_t)0))

/* Sleep.  Until June 2025 it was counted in ticks, with 0 for no timeout. */
#if defined(SLEEP_SETUP_TAKES_TIMEOUT) || defined(SLEEP_FINISH_TAKES_PRIORITY)
#define SLEEP_HAS_STATE 1
#else
#define SLEEP_HAS_STATE 0
#endif
#define SLEEP_COUNTS_TICKS \
	(SLEEP_HAS_STATE || HAS_TYPE(sleep_finish, int(int, int)))
typedef INT_IF(SLEEP_COUNTS_TICKS) sleep_timeout;

/* Timeouts.  Until August 2024 each of these took an int. */
#define DELAY_OF(function) \
	INT_IF(HAS_TYPE(function, int(struct timeout *, int)))
typedef DELAY_OF(timeout_add_msec) timeout_msecs;
typedef DELAY_OF(timeout_add_usec) timeout_usecs;
typedef DELAY_OF(timeout_add_nsec) timeout_nsecs;

/* Until November 2022, the clock had a function and an initialiser apart. */
#ifdef TIMEOUT_INITIALIZER_KCLOCK
#define TIMEOUT_SET_TAKES_NO_CLOCK
#endif

/* The first went in November 2022, and the second came in October 2023. */
#ifndef TIMEOUT_KCLOCK
#define TIMEOUT_KCLOCK 0
#endif
#ifndef TIMEOUT_MPSAFE
#define TIMEOUT_MPSAFE 0
#endif

/*
 * rwlock(9) was rewritten in January 2025, with new panic texts.  Days later,
 * the *_del_barrier functions began to wait even if they removed the work.
 */
#ifdef RWLOCK_WAIT
#define RWLOCK_HAS_OLD_PANICS	 1
#define DEL_BARRIER_ALWAYS_WAITS 0
#else
#define RWLOCK_HAS_OLD_PANICS	 0
#define DEL_BARRIER_ALWAYS_WAITS 1
#endif

/* Until May 2025, this flag made rw_enter fail if it had to sleep. */
#ifndef RW_SLEEPFAIL
#define RW_SLEEPFAIL 0
#endif

/* Until July 2025, an rwlock had no index for dt(4). */
#if defined(M9_KERNEL_TREE) && !defined(rw_init_flags_trace)
#define RWLOCK_INIT_TAKES_NO_TRACE
#endif

/*
 * No header shows what is left, so it goes by release, and lasts to the end of
 * the last one that had it at any time: a spare function does no harm, and a
 * rule that comes late raises no false alarm.
 */
#ifdef M9_KERNEL_TREE
#define TREE_UP_TO(version) (OpenBSD <= (version))
#else
#define TREE_UP_TO(version) 0
#endif

#define HAS_TIMEOUT_AT_TS	     TREE_UP_TO(202210) /* and timeout_in_nsec */
#define HAS_TIMEOUT_ADD_TV	     TREE_UP_TO(202504)
#define HAS_REFCNT_SHARED	     TREE_UP_TO(202504) /* now a macro */
#define HAS_COND_SIGNAL		     TREE_UP_TO(202504) /* now inline */
#define HAS_LBOLT		     TREE_UP_TO(202510)
#define REFCNT_MAY_RISE_FROM_ZERO    TREE_UP_TO(202504)
#define TIMEOUT_SECS_MAY_BE_NEGATIVE TREE_UP_TO(202504)

/* A tree that has been cut down may lack what the machine is built on. */
#if __has_include(<dev/pci/pcivar.h>) && __has_include(<sys/sensors.h>)
#define HAS_MACHINE 1
#else
#define HAS_MACHINE 0
#endif
#if HAS_MACHINE && defined(M9_KERNEL_TREE) && __has_include(<net/if_var.h>)
#define HAS_NETWORK 1
#else
#define HAS_NETWORK 0
#endif

#endif
