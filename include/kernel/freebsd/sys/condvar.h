/* condvar(9). */
#ifndef M9_KERNEL_SYS_CONDVAR_H
#define M9_KERNEL_SYS_CONDVAR_H

#include <m9/sbintime.h>

struct lock_object;

struct cv {
	const char *cv_description;
};

__BEGIN_DECLS
void cv_init(struct cv *, const char *) __KERNEL(cv_init);
void cv_destroy(struct cv *) __KERNEL(cv_destroy);
void _cv_wait(struct cv *, struct lock_object *) __KERNEL(_cv_wait);
void _cv_wait_unlock(struct cv *, struct lock_object *)
    __KERNEL(_cv_wait_unlock);
int _cv_wait_sig(struct cv *, struct lock_object *) __KERNEL(_cv_wait_sig);
int _cv_timedwait_sbt(struct cv *, struct lock_object *, sbintime_t, sbintime_t,
    int) __KERNEL(_cv_timedwait_sbt);
void cv_signal(struct cv *) __KERNEL(cv_signal);
void cv_broadcastpri(struct cv *, int) __KERNEL(cv_broadcastpri);
__END_DECLS

#define cv_wait(cv, lock)	 _cv_wait(cv, &(lock)->lock_object)
#define cv_wait_unlock(cv, lock) _cv_wait_unlock(cv, &(lock)->lock_object)
#define cv_wait_sig(cv, lock)	 _cv_wait_sig(cv, &(lock)->lock_object)
#define cv_timedwait_sbt(cv, lock, sbt, pr, flags) \
	_cv_timedwait_sbt(cv, &(lock)->lock_object, sbt, pr, flags)
#define cv_timedwait(cv, lock, timo) \
	cv_timedwait_sbt(cv, lock, (timo)*tick_sbt, 0, C_HARDCLOCK)
#define cv_broadcast(cv) cv_broadcastpri(cv, 0)
#define cv_wmesg(cv)	 ((cv)->cv_description)

/* No signal ever comes. */
#define cv_timedwait_sig     cv_timedwait
#define cv_timedwait_sig_sbt cv_timedwait_sbt

#endif
