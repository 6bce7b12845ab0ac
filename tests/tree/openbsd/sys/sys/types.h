#ifndef _SYS_TYPES_H_
#define _SYS_TYPES_H_

#define __BEGIN_DECLS
#define __END_DECLS
#define __KERNEL(name)
#define __dead	     __attribute__((__noreturn__))
#define __unused     __attribute__((__unused__))
#define __STRING(x)  #x
#define __XSTRING(x) __STRING(x)

#define NULL ((void *)0)
#define bool _Bool
#define true 1
#define false 0

typedef unsigned int u_int, uint32_t;
typedef unsigned long u_long, uint64_t, uintptr_t, size_t;
typedef long int64_t, off_t, time_t;
typedef unsigned char u_char, uint8_t;
typedef unsigned short uint16_t;
typedef unsigned long paddr_t, vaddr_t;
typedef int dev_t, pid_t;
typedef char *caddr_t;

#endif
