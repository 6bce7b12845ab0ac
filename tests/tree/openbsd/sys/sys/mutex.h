/* Without their overlay, these never see a mutex held. */
#ifndef _SYS_MUTEX_H_
#define _SYS_MUTEX_H_

#include <borrowed/mutex.h>

#undef mtx_owned
#undef MUTEX_ASSERT_LOCKED
#define mtx_owned(mtx)		 0
#define MUTEX_ASSERT_LOCKED(mtx) KASSERT(mtx_owned(mtx))

#endif
