/* What the machine needs, and the small tree of tests/tree/netbsd lacks. */
#ifndef TREE10_SYS_DEVICE_IF_H
#define TREE10_SYS_DEVICE_IF_H

#include <sys/types.h>
#include <sys/errno.h>

#define __UNCONST(p)	  ((void *)(uintptr_t)(p))
#define __aligned(n)	  __attribute__((__aligned__(n)))
#define __BITS(low, high) ((2UL << (high)) - (1UL << (low)))

#define UINT32_MAX 0xffffffffU
#define PAGE_SIZE  4096
#define IPL_BIO	   IPL_VM
#define IPL_HIGH   8

#define EPERM	   1
#define EFBIG	   27
#define EIO	   5
#define ENODEV	   19
#define ENOTDIR	   20
#define EINVAL	   22
#define ENOTTY	   25
#define EOPNOTSUPP 45
#define ENOTSUP	   86

#define _IOWR(group, number, type) \
	(0xc0000000UL | sizeof(type) << 16 | (group) << 8 | (number))

typedef long off_t;
typedef uint64_t dev_t, u_quad_t;

struct iovec {
	void *iov_base;
	size_t iov_len;
};

int strcmp(const char *, const char *);
size_t strlen(const char *);

#endif
