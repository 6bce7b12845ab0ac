/* The host's error numbers, but for two that NetBSD code tells apart. */
#pragma GCC system_header
#include_next <sys/errno.h>

#ifndef M9_KERNEL_NETBSD_SYS_ERRNO_H
#define M9_KERNEL_NETBSD_SYS_ERRNO_H

/* The host has EOPNOTSUPP for the first, and a positive number for the next. */
#undef ENOTSUP
#undef ERESTART
#define ENOTSUP	 206
#define ERESTART (-1)

#define EDUPFD	(-5)
#define EMOVEFD (-6)

#endif
