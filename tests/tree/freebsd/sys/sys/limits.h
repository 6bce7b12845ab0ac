#ifndef _SYS_LIMITS_H_
#define _SYS_LIMITS_H_

#define USHRT_MAX  0xffff
#define INT_MAX	   0x7fffffff
#define UINT32_MAX 0xffffffffU
#define UINT64_MAX 0xffffffffffffffffUL

#endif
