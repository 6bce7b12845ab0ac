#ifndef _SYS_MUTEX_H_
#define _SYS_MUTEX_H_

#include <borrowed/mutex.h>

#if __FreeBSD_version >= 1000000
void thread_lock_flags_(struct thread *, int, const char *, int);

#define thread_lock(td) thread_lock_flags_(td, 0, M9K_HERE)
#else
#undef MTX_NEW
#undef mtx_init
#undef mtx_destroy
#undef mtx_lock_flags
#undef mtx_unlock_flags
#undef mtx_unlock_spin_flags
#undef mtx_assert

void mtx_init(struct mtx *, const char *, const char *, int);
void mtx_destroy(struct mtx *);
void _mtx_lock_flags(struct mtx *, int, const char *, int);
void _mtx_unlock_flags(struct mtx *, int, const char *, int);
void _mtx_unlock_spin_flags(struct mtx *, int, const char *, int);
void _mtx_assert(struct mtx *, int, const char *, int);
void _thread_lock_flags(struct thread *, int, const char *, int);

#define mtx_lock_flags(m, opts)	       _mtx_lock_flags(m, opts, M9K_HERE)
#define mtx_unlock_flags(m, opts)      _mtx_unlock_flags(m, opts, M9K_HERE)
#define mtx_unlock_spin_flags(m, opts) _mtx_unlock_spin_flags(m, opts, M9K_HERE)
#define mtx_assert(m, what)	       _mtx_assert(m, what, M9K_HERE)
#define thread_lock(td)		       _thread_lock_flags(td, 0, M9K_HERE)
#endif

#define thread_unlock(td) mtx_unlock_spin((td)->td_lock)

/* Without its overlay, this never sees a mutex held. */
#undef mtx_owned
#define mtx_owned(m) 0

#endif
