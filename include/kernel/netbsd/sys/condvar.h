/* condvar(9).  No signal ever arrives. */
#ifndef M9_KERNEL_SYS_CONDVAR_H
#define M9_KERNEL_SYS_CONDVAR_H

#include <sys/mutex.h>

typedef struct kcondvar {
	void *cv_opaque[3];
} kcondvar_t;

__BEGIN_DECLS

void cv_init(kcondvar_t *, const char *wmesg) __KERNEL(cv_init);
void cv_destroy(kcondvar_t *) __KERNEL(cv_destroy);
void cv_wait(kcondvar_t *, kmutex_t *) __KERNEL(cv_wait);
int cv_wait_sig(kcondvar_t *, kmutex_t *) __KERNEL(cv_wait_sig);
int cv_timedwait(kcondvar_t *, kmutex_t *, int) __KERNEL(cv_timedwait);
int cv_timedwait_sig(kcondvar_t *, kmutex_t *, int) __KERNEL(cv_timedwait_sig);
void cv_signal(kcondvar_t *) __KERNEL(cv_signal);
void cv_broadcast(kcondvar_t *) __KERNEL(cv_broadcast);
bool cv_has_waiters(kcondvar_t *) __KERNEL(cv_has_waiters);
bool cv_is_valid(kcondvar_t *) __KERNEL(cv_is_valid);

__END_DECLS

#endif
