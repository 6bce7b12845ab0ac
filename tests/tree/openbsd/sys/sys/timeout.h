/* Without its overlay, this never sees a timeout pending. */
#ifndef _SYS_TIMEOUT_H_
#define _SYS_TIMEOUT_H_

/* Set aside the borrowed prototypes that are declared again below. */
#define timeout_set_flags borrowed_set_flags
#define timeout_add_msec  borrowed_add_msec
#define timeout_add_usec  borrowed_add_usec
#define timeout_add_nsec  borrowed_add_nsec
#include <borrowed/timeout.h>
#undef timeout_set_flags
#undef timeout_add_msec
#undef timeout_add_usec
#undef timeout_add_nsec

#if TREE_DATE < 20231013
#undef TIMEOUT_MPSAFE
#endif

#if TREE_DATE < 20221116
#define TIMEOUT_KCLOCK 0x10
#define TIMEOUT_INITIALIZER_KCLOCK(fn, arg, kclock, flags)               \
	{                                                                \
		fn, arg, (flags) | TIMEOUT_INITIALIZED | TIMEOUT_KCLOCK, \
		    kclock                                               \
	}
void timeout_set_flags(struct timeout *, void (*)(void *), void *, int);
void timeout_set_kclock(struct timeout *, void (*)(void *), void *, int, int);
int timeout_at_ts(struct timeout *, const struct timespec *);
int timeout_in_nsec(struct timeout *, uint64_t);
#else
void timeout_set_flags(struct timeout *, void (*)(void *), void *, int, int);
#endif

#if TREE_DATE < 20240811
int timeout_add_msec(struct timeout *, int);
int timeout_add_usec(struct timeout *, int);
int timeout_add_nsec(struct timeout *, int);
#else
int timeout_add_msec(struct timeout *, uint64_t);
int timeout_add_usec(struct timeout *, uint64_t);
int timeout_add_nsec(struct timeout *, uint64_t);
#endif

#if TREE_DATE < 20250524
int timeout_add_tv(struct timeout *, const struct timeval *);
#endif

#undef timeout_pending
#define timeout_pending(to) 0

#endif
