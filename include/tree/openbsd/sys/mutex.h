/* A mutex's owner is known to the simulator, and is not in the mutex. */
#include_next <sys/mutex.h>

#ifdef MUTEX_ASSERT_LOCKED
#undef MUTEX_ASSERT_LOCKED
#undef MUTEX_ASSERT_UNLOCKED
#undef mtx_owned
#undef mtx_owner

int m9k_mtx_owned(const struct mutex *);
void m9k_mtx_assert(const struct mutex *, int owned, const char *function);

#define MUTEX_ASSERT_LOCKED(mtx)   m9k_mtx_assert(mtx, 1, __func__)
#define MUTEX_ASSERT_UNLOCKED(mtx) m9k_mtx_assert(mtx, 0, __func__)
#define mtx_owned(mtx)		   m9k_mtx_owned(mtx)
#define mtx_owner(mtx)		   (m9k_mtx_owned(mtx) ? (unsigned long)curcpu() : 0)
#endif
