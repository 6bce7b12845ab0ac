/* rwlock(9).  The simulator keeps a lock's state by its address. */
#ifndef M9_KERNEL_SYS_RWLOCK_H
#define M9_KERNEL_SYS_RWLOCK_H

#include <sys/types.h>

typedef enum krw_t {
	RW_READER,
	RW_WRITER
} krw_t;

typedef struct krwlock {
	uintptr_t m9_unused;
} krwlock_t;

__BEGIN_DECLS

void rw_init(krwlock_t *) __KERNEL(rw_init);
void rw_destroy(krwlock_t *) __KERNEL(rw_destroy);
void rw_enter(krwlock_t *, krw_t) __KERNEL(rw_enter);
int rw_tryenter(krwlock_t *, krw_t) __KERNEL(rw_tryenter);
void rw_exit(krwlock_t *) __KERNEL(rw_exit);
int rw_tryupgrade(krwlock_t *) __KERNEL(rw_tryupgrade);
void rw_downgrade(krwlock_t *) __KERNEL(rw_downgrade);
int rw_read_held(krwlock_t *) __KERNEL(rw_read_held);
int rw_write_held(krwlock_t *) __KERNEL(rw_write_held);
int rw_lock_held(krwlock_t *) __KERNEL(rw_lock_held);

krwlock_t *rw_obj_alloc(void) __KERNEL(rw_obj_alloc);
void rw_obj_hold(krwlock_t *) __KERNEL(rw_obj_hold);
bool rw_obj_free(krwlock_t *) __KERNEL(rw_obj_free);

__END_DECLS

#endif
