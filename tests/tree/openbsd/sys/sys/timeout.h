/* Without its overlay, this never sees a timeout pending. */
#ifndef _SYS_TIMEOUT_H_
#define _SYS_TIMEOUT_H_

#include <borrowed/timeout.h>

#undef timeout_pending
#define timeout_pending(to) 0

#endif
