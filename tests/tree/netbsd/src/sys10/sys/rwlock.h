#ifndef TREE10_SYS_RWLOCK_H
#define TREE10_SYS_RWLOCK_H

#include_next <sys/rwlock.h>

void _rw_init(krwlock_t *, uintptr_t);
krw_t rw_lock_op(krwlock_t *);
krwlock_t *rw_obj_tryalloc(void);
u_int rw_obj_refcnt(krwlock_t *);

#endif
