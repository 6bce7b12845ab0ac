#ifndef _SYS_SX_H_
#define _SYS_SX_H_

#include <borrowed/sx.h>

#if __FreeBSD_version < 1000000
#undef sx_try_xlock

int _sx_try_xlock(struct sx *, const char *, int);

#define sx_try_xlock(sx) _sx_try_xlock(sx, M9K_HERE)
#endif

#endif
