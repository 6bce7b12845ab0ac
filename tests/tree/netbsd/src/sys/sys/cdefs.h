#ifndef TREE_SYS_CDEFS_H
#define TREE_SYS_CDEFS_H

#define __KERNEL(name)
#define __BEGIN_DECLS
#define __END_DECLS
#define __dead	 __attribute__((__noreturn__))
#define __unused __attribute__((__unused__))

#endif
