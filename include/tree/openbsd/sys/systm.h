/* In a call from the test, the kernel lock counts as both held and free. */
#include_next <sys/systm.h>

#ifdef KERNEL_ASSERT_UNLOCKED
#undef KERNEL_ASSERT_UNLOCKED
int m9k_kernel_lock_free(void);
#define KERNEL_ASSERT_UNLOCKED() KASSERT(m9k_kernel_lock_free())
#endif
