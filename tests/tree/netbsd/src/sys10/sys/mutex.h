#ifndef TREE10_SYS_MUTEX_H
#define TREE10_SYS_MUTEX_H

#include_next <sys/mutex.h>

void _mutex_init(kmutex_t *, kmutex_type_t, int, uintptr_t);
int mutex_ownable(const kmutex_t *);
kmutex_t *mutex_obj_tryalloc(kmutex_type_t, int);
u_int mutex_obj_refcnt(kmutex_t *);

#endif
