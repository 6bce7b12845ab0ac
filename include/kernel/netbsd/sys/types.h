/* The types of every dialect, and NetBSD's own. */
#pragma GCC system_header
#include_next <sys/types.h>

#ifndef M9_KERNEL_NETBSD_TYPES_H
#define M9_KERNEL_NETBSD_TYPES_H

#define __type_is_signed(t) ((t)-1 < (t)1)
#define __type_max(t) \
	((t)(UINTMAX_MAX >> (64 - 8 * sizeof(t) + __type_is_signed(t))))
#define __type_min(t) ((t)~__type_max(t))

typedef int pri_t;
typedef struct lwp lwp_t;

struct cpu_info;

#endif
