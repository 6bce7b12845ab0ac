/* mutex(9).  The simulator keeps a lock's state by its address. */
#ifndef M9_KERNEL_SYS_MUTEX_H
#define M9_KERNEL_SYS_MUTEX_H

#include <sys/systm.h>
#include <sys/intr.h>

typedef enum kmutex_type_t {
	MUTEX_SPIN,
	MUTEX_ADAPTIVE,
	MUTEX_DEFAULT,
	MUTEX_DRIVER,
	MUTEX_NODEBUG
} kmutex_type_t;

typedef struct kmutex {
	uintptr_t m9_unused;
} kmutex_t;

__BEGIN_DECLS

void mutex_init(kmutex_t *, kmutex_type_t, int ipl) __KERNEL(mutex_init);
void mutex_destroy(kmutex_t *) __KERNEL(mutex_destroy);
void mutex_enter(kmutex_t *) __KERNEL(mutex_enter);
int mutex_tryenter(kmutex_t *) __KERNEL(mutex_tryenter);
void mutex_exit(kmutex_t *) __KERNEL(mutex_exit);
void mutex_spin_enter(kmutex_t *) __KERNEL(mutex_spin_enter);
void mutex_spin_exit(kmutex_t *) __KERNEL(mutex_spin_exit);
int mutex_owned(const kmutex_t *) __KERNEL(mutex_owned);

kmutex_t *mutex_obj_alloc(kmutex_type_t, int ipl) __KERNEL(mutex_obj_alloc);
void mutex_obj_hold(kmutex_t *) __KERNEL(mutex_obj_hold);
bool mutex_obj_free(kmutex_t *) __KERNEL(mutex_obj_free);

__END_DECLS

#endif
