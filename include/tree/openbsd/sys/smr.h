/* A depth in the CPU would outlast the reset or panic that ends the section. */
#include_next <sys/smr.h>

#ifdef SMR_ASSERT_CRITICAL
#undef SMR_ASSERT_CRITICAL
#undef SMR_ASSERT_NONCRITICAL
void m9k_smr_assert(int reading);
#define SMR_ASSERT_CRITICAL()	 m9k_smr_assert(1)
#define SMR_ASSERT_NONCRITICAL() m9k_smr_assert(0)
#endif
