/* The host's <sys/types.h>, and the types that kernels add to it. */
#pragma GCC system_header
#include_next <sys/types.h>

#ifndef M9_KERNEL_SYS_TYPES_H
#define M9_KERNEL_SYS_TYPES_H

#include <sys/cdefs.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The host has these too, but not under -std=c11. */
#include <bits/types/struct_timespec.h>
#include <bits/types/struct_timeval.h>
typedef unsigned char u_char;
typedef unsigned short u_short;
typedef unsigned int u_int;
typedef unsigned long u_long;
typedef __quad_t quad_t;
typedef __u_quad_t u_quad_t;
typedef char *caddr_t;

typedef const char *c_caddr_t;
typedef unsigned long vaddr_t, vsize_t, paddr_t, psize_t;
typedef unsigned long vm_offset_t, vm_size_t, vm_paddr_t;

#endif
