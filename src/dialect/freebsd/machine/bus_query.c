/* What a bus tells of its children, and the lock on the tree of devices. */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
int
KERNEL(bus_print_child_header)(device_t dev __unused, device_t child)
{
	if (child->description == NULL)
		return console_printf("%s", child->nameunit);
	return console_printf("%s: <%s>", child->nameunit, child->description);
}

int
KERNEL(bus_print_child_footer)(device_t dev, device_t child __unused)
{
	return console_printf(" on %s\n", dev->nameunit);
}

int
KERNEL(bus_generic_print_child)(device_t dev, device_t child)
{
	const int length = KERNEL(bus_print_child_header)(dev, child);

	return length + KERNEL(bus_print_child_footer)(dev, child);
}

int
KERNEL(bus_generic_read_ivar)(device_t dev __unused, device_t child __unused,
    int which __unused, uintptr_t *result __unused)
{
	return ENOENT;
}

int
KERNEL(bus_generic_write_ivar)(device_t dev __unused, device_t child __unused,
    int which __unused, uintptr_t value __unused)
{
	return ENOENT;
}

/* The machine has no NUMA topology. */
int
KERNEL(bus_get_domain)(device_t dev __unused, int *domain __unused)
{
	return ENOENT;
}

void
KERNEL(bus_topo_lock)(void)
{
	Giant_pickup(1, M9E_CALLER);
}

void
KERNEL(bus_topo_unlock)(void)
{
	m9e_lock_release(GIANT, M9E_EXCLUSIVE, M9E_CALLER);
}

/* No device is pulled out before its driver has been detached. */
int
KERNEL(bus_child_present)(device_t child __unused)
{
	return -1;
}
#endif
