/* See the overlay of <sys/lock.h>. */
#ifndef M9_TREE_SYS_MUTEX_H
#define M9_TREE_SYS_MUTEX_H

#include_next <sys/mutex.h>

#undef mtx_owned
#undef mtx_owner
#undef mtx_recursed
#define mtx_owned(m)	(_lock_depth(&(m)->lock_object) != 0)
#define mtx_owner(m)	_lock_owner(&(m)->lock_object)
#define mtx_recursed(m) (_lock_depth(&(m)->lock_object) > 1)

#endif
