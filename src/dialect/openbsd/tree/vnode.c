/* The vnode of a device node, for a driver that looks at it or revokes it. */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE && __has_include(<sys/vnode.h>)

#include <sys/vnode.h>

void KERNEL(vdevgone)(int, int, int, int);

/* A life cycle opens the nodes of one unit. */
static dev_t found;

static int
revoke_node(void *arguments __unused)
{
	KERNEL(vdevgone)(0, (int)minor(found), (int)minor(found), VCHR);
	return 0;
}

int
KERNEL(vfinddev)(dev_t dev, enum vtype type, struct vnode **result)
{
	static const struct vops ops = { .vop_revoke = revoke_node };
	static struct vnode vnode = { .v_type = VCHR, .v_op = &ops };

	if (type != VCHR || !nodes_are_in_use((int)minor(dev)))
		return 0;
	found = dev;
	*result = &vnode;
	return 1;
}

#endif
