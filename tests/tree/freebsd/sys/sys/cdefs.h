#ifndef _SYS_CDEFS_H_
#define _SYS_CDEFS_H_

#define __BEGIN_DECLS
#define __END_DECLS
#define __KERNEL(name)
#define __dead2	 __attribute__((__noreturn__))
#define __unused __attribute__((__unused__))

#define __DECONST(type, p) ((type)(uintptr_t)(p))
#define __containerof(p, type, member) \
	((type *)((char *)(p) - __builtin_offsetof(type, member)))

#endif
