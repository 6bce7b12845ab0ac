/* Macros in place of inline functions, so that sites are the driver's lines. */
#ifndef M9_TREE_SYS_BUS_H
#define M9_TREE_SYS_BUS_H

#include_next <sys/bus.h>

#ifndef bus_alloc_resource_any
#define bus_alloc_resource_any(dev, type, rid, flags) \
	bus_alloc_resource(dev, type, rid, 0, ~0UL, 1, flags)
#endif

#endif
