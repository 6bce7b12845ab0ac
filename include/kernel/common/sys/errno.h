/* Error numbers are the host's, so that a test can pass them to strerror(3). */
#ifndef M9_KERNEL_SYS_ERRNO_H
#define M9_KERNEL_SYS_ERRNO_H

#include <asm/errno.h>

#ifndef ENOTSUP
#define ENOTSUP EOPNOTSUPP
#endif

/* Those that Linux lacks get numbers that it does not use. */
#define EFTYPE	  200
#define EAUTH	  201
#define ENEEDAUTH 202
#define ENOATTR	  203
#define EPROCLIM  204
#define EDOOFUS	  205

#define EJUSTRETURN  (-2)
#define ENOIOCTL     (-3)
#define EPASSTHROUGH (-4)

#endif
