/* As much of vnode(9) as a character device needs. */
#ifndef M9_KERNEL_SYS_VNODE_H
#define M9_KERNEL_SYS_VNODE_H

#include <sys/conf.h>

enum vtype {
	VNON,
	VREG,
	VDIR,
	VBLK,
	VCHR
};

#endif
