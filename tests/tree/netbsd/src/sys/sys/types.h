#ifndef TREE_SYS_TYPES_H
#define TREE_SYS_TYPES_H

#include <sys/cdefs.h>

#define NULL ((void *)0)
#define bool _Bool
#define true 1
#define false 0

typedef __INT32_TYPE__ int32_t;
typedef __INT64_TYPE__ int64_t;
typedef __UINT8_TYPE__ uint8_t;
typedef __UINT16_TYPE__ uint16_t;
typedef __UINT32_TYPE__ uint32_t;
typedef __UINT64_TYPE__ uint64_t;
typedef __SIZE_TYPE__ size_t;
typedef unsigned u_int;
typedef unsigned long u_long, uintptr_t, paddr_t;
typedef long time_t;
typedef int pid_t, pri_t;
typedef struct lwp lwp_t;

struct cpu_info;

#endif
