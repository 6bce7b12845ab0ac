#ifndef _SYS_TYPES_H_
#define _SYS_TYPES_H_

#include <sys/cdefs.h>

#define NULL ((void *)0)
#define bool _Bool
#define true 1
#define false 0

typedef unsigned char u_char, uint8_t;
typedef unsigned short u_short, uint16_t;
typedef unsigned int u_int, uint32_t, uid_t, gid_t;
typedef unsigned long u_long, uint64_t, uintptr_t, size_t, vm_paddr_t;
typedef long int64_t, intmax_t, intptr_t, off_t, ssize_t, time_t;
typedef int int32_t, pid_t;
typedef char *caddr_t;

#endif
