/*
 * Static sysctl(9) leaves.  There is no tree of names to put them in: a test
 * reads and sets the variables themselves.
 */
#ifndef M9_KERNEL_SYS_SYSCTL_H
#define M9_KERNEL_SYS_SYSCTL_H

#include <sys/cdefs.h>

#ifdef M9_MACHINE
#include <m9/sysctl_add.h>
#endif

#define CTLFLAG_RD     0x80000000
#define CTLFLAG_WR     0x40000000
#define CTLFLAG_RW     (CTLFLAG_RD | CTLFLAG_WR)
#define CTLFLAG_TUN    0x00080000
#define CTLFLAG_RDTUN  (CTLFLAG_RD | CTLFLAG_TUN)
#define CTLFLAG_RWTUN  (CTLFLAG_RW | CTLFLAG_TUN)
#define CTLFLAG_MPSAFE 0x00040000

#define SYSCTL_DECL(name) struct m9k_ident
#define SYSCTL_NODE(...) \
	const char *const M9K_SYSCTL_NAME(__VA_ARGS__) __unused = 0
#define FEATURE(name, purpose) struct m9k_ident

#define M9K_SYSCTL_NAME(parent, number, name, ...) sysctl__##parent##_##name

/* This counts as a use of the variable, as the real one does. */
#define M9K_SYSCTL(parent, number, name, access, pointer, ...)                 \
	static const volatile void *const sysctl__##parent##_##name __unused = \
	    (pointer)

#define SYSCTL_BOOL	   M9K_SYSCTL
#define SYSCTL_COUNTER_U64 M9K_SYSCTL
#define SYSCTL_INT	   M9K_SYSCTL
#define SYSCTL_LONG	   M9K_SYSCTL
#define SYSCTL_QUAD	   M9K_SYSCTL
#define SYSCTL_STRING	   M9K_SYSCTL
#define SYSCTL_U32	   M9K_SYSCTL
#define SYSCTL_U64	   M9K_SYSCTL
#define SYSCTL_UINT	   M9K_SYSCTL
#define SYSCTL_ULONG	   M9K_SYSCTL
#define SYSCTL_UQUAD	   M9K_SYSCTL

#define SYSCTL_NULL_INT_PTR ((int *)0)

#endif
