/* sysctl(9). */
#ifndef M9_KERNEL_SYS_SYSCTL_H
#define M9_KERNEL_SYS_SYSCTL_H

#include <sys/types.h>

#define CTL_MAXNAME    12
#define SYSCTL_NAMELEN 32
#define CREATE_BASE    1024

#define CTL_EOL	    (-1)
#define CTL_CREATE  (-3)
#define CTL_KERN    1
#define CTL_VM	    2
#define CTL_VFS	    3
#define CTL_NET	    4
#define CTL_DEBUG   5
#define CTL_HW	    6
#define CTL_MACHDEP 7
#define CTL_VENDOR  11

#define CTLTYPE_NODE   1
#define CTLTYPE_INT    2
#define CTLTYPE_STRING 3
#define CTLTYPE_QUAD   4
#define CTLTYPE_STRUCT 5
#define CTLTYPE_BOOL   6
#define CTLTYPE_LONG   CTLTYPE_QUAD

#define CTLFLAG_READONLY  0x00000
#define CTLFLAG_READWRITE 0x00070
#define CTLFLAG_ANYWRITE  0x00080
#define CTLFLAG_PRIVATE	  0x00100
#define CTLFLAG_PERMANENT 0x00200
#define CTLFLAG_OWNDATA	  0x00400
#define CTLFLAG_IMMEDIATE 0x00800
#define CTLFLAG_HEX	  0x01000
#define CTLFLAG_HIDDEN	  0x08000
#define CTLFLAG_OWNDESC	  0x40000
#define CTLFLAG_UNSIGNED  0x80000

#define SYSCTL_VERSION	   0x01000000
#define SYSCTL_TYPE(flags) ((flags)&0xf)
#define SYSCTL_DESCR(text) text

struct sysctllog;
struct sysctlnode;

#define SYSCTLFN_ARGS                                                         \
	const int *name, u_int namelen, void *oldp, size_t *oldlenp,          \
	    const void *newp, size_t newlen, const int *oname, struct lwp *l, \
	    const struct sysctlnode *rnode
#define SYSCTLFN_PROTO SYSCTLFN_ARGS
#define SYSCTLFN_CALL(node) \
	name, namelen, oldp, oldlenp, newp, newlen, oname, l, node

typedef int (*sysctlfn)(SYSCTLFN_PROTO);

struct sysctlnode {
	uint32_t sysctl_flags;
	int32_t sysctl_num;
	char sysctl_name[SYSCTL_NAMELEN];
	union {
		void *sysctl_data;
		int32_t sysctl_idata;
		u_quad_t sysctl_qdata;
		bool sysctl_bdata;
	};
	size_t sysctl_size;
	sysctlfn sysctl_func;
	struct sysctlnode *sysctl_parent;
};

/* A constructor stands in for the kernel's link set. */
#define SYSCTL_SETUP(name, description)                                      \
	static void name(struct sysctllog **);                               \
	static __attribute__((__constructor__)) void m9k_sysctl_##name(void) \
	{                                                                    \
		m9k_sysctl_register(name);                                   \
	}                                                                    \
	static void name(struct sysctllog **clog __unused)

__BEGIN_DECLS

void m9k_sysctl_register(void (*)(struct sysctllog **));

int sysctl_createv(struct sysctllog **, int, const struct sysctlnode **root,
    const struct sysctlnode **created, int flags, int type, const char *name,
    const char *description, sysctlfn, u_quad_t, void *, size_t, ...)
    __KERNEL(sysctl_createv);
int sysctl_destroyv(struct sysctlnode *, ...) __KERNEL(sysctl_destroyv);
void sysctl_teardown(struct sysctllog **) __KERNEL(sysctl_teardown);
int sysctl_lookup(SYSCTLFN_PROTO) __KERNEL(sysctl_lookup);

__END_DECLS

#endif
