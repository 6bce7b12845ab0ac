/* What a device's driver needs of vnodes.  The rest needs a kernel tree. */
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
