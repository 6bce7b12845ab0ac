/* timeout(9), on the virtual clock. */
#ifndef M9_KERNEL_SYS_TIMEOUT_H
#define M9_KERNEL_SYS_TIMEOUT_H

#include <sys/types.h>
#include <sys/time.h>

#define TIMEOUT_PROC	    0x01
#define TIMEOUT_INITIALIZED 0x04
#define TIMEOUT_TRIGGERED   0x08
#define TIMEOUT_MPSAFE	    0x10

#define KCLOCK_NONE   (-1)
#define KCLOCK_UPTIME 0
#define KCLOCK_MAX    1

struct timeout {
	void (*to_func)(void *);
	void *to_arg;
	int to_flags;
	int to_kclock;
};

#define TIMEOUT_INITIALIZER_FLAGS(fn, arg, kclock, flags)      \
	{                                                      \
		fn, arg, (flags) | TIMEOUT_INITIALIZED, kclock \
	}
#define TIMEOUT_INITIALIZER(fn, arg) \
	TIMEOUT_INITIALIZER_FLAGS(fn, arg, KCLOCK_NONE, 0)

__BEGIN_DECLS

void timeout_set(struct timeout *, void (*)(void *), void *)
    __KERNEL(timeout_set);
void timeout_set_proc(struct timeout *, void (*)(void *), void *)
    __KERNEL(timeout_set_proc);
void timeout_set_flags(struct timeout *, void (*)(void *), void *, int, int)
    __KERNEL(timeout_set_flags);

int timeout_add(struct timeout *, int) __KERNEL(timeout_add);
int timeout_add_sec(struct timeout *, int) __KERNEL(timeout_add_sec);
int timeout_add_msec(struct timeout *, uint64_t) __KERNEL(timeout_add_msec);
int timeout_add_usec(struct timeout *, uint64_t) __KERNEL(timeout_add_usec);
int timeout_add_nsec(struct timeout *, uint64_t) __KERNEL(timeout_add_nsec);
int timeout_abs_ts(struct timeout *, const struct timespec *)
    __KERNEL(timeout_abs_ts);

int timeout_del(struct timeout *) __KERNEL(timeout_del);
int timeout_del_barrier(struct timeout *) __KERNEL(timeout_del_barrier);
void timeout_barrier(struct timeout *) __KERNEL(timeout_barrier);

int m9k_timeout_pending(const struct timeout *);

__END_DECLS

#define M9K_TIMEOUT_IS(to, flag) \
	(__atomic_load_n(&(to)->to_flags, __ATOMIC_RELAXED) & (flag))
#define timeout_initialized(to) M9K_TIMEOUT_IS(to, TIMEOUT_INITIALIZED)
#define timeout_triggered(to)	M9K_TIMEOUT_IS(to, TIMEOUT_TRIGGERED)
#define timeout_pending(to)	m9k_timeout_pending(to)

#endif
