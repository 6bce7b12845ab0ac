/* Without its overlay, this never sees a read section. */
#ifndef _SYS_SMR_H_
#define _SYS_SMR_H_

#include <borrowed/smr.h>

#undef SMR_ASSERT_CRITICAL
#define SMR_ASSERT_CRITICAL() KASSERT(0)

#endif
