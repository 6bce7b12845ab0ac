/* The descriptors that a tree generates from its .m files. */
#include "dialect/freebsd/freebsd.h"

#include <pci_if.h>

#define DEFINED(type, name, ...)                                       \
	struct kobjop_desc name##_desc = {                             \
		.deflt = { &name##_desc, (kobjop_t)kobj_error_method } \
	};

M9K_BUS_METHODS(DEFINED)
M9K_DEVICE_METHODS(DEFINED)
M9K_PCI_METHODS(DEFINED)
