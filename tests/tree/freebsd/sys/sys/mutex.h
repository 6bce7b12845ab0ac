#ifndef _SYS_MUTEX_H_
#define _SYS_MUTEX_H_

#include <borrowed/mutex.h>

void thread_lock_flags_(struct thread *, int, const char *, int);

#define thread_lock(td)	  thread_lock_flags_(td, 0, __FILE__, __LINE__)
#define thread_unlock(td) mtx_unlock_spin((td)->td_lock)

/* Without its overlay, this never sees a mutex held. */
#undef mtx_owned
#define mtx_owned(m) 0

#endif
