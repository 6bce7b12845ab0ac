/* The types of every dialect, and NetBSD's own. */
#pragma GCC system_header
#include_next <sys/types.h>

#ifndef M9_KERNEL_NETBSD_TYPES_H
#define M9_KERNEL_NETBSD_TYPES_H

typedef int pri_t;
typedef struct lwp lwp_t;

struct cpu_info;

#endif
