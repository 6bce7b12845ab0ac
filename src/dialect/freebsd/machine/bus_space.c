/* bus_space(9), behind the macros of <m9/bus_space.h>, and device memory. */
#include "dialect/freebsd/freebsd.h"

#include "engine/machine.h"

#ifndef M9_KERNEL_TREE
#include <machine/bus.h>

#include <vm/pmap.h>
#endif

uint64_t
KERNEL(_bus_space_read)(u_long handle, u_long offset, u_int width)
{
	return m9e_bus_read(handle, offset, width, M9E_CALLER);
}

void
KERNEL(_bus_space_write)(
    u_long handle, u_long offset, u_int width, uint64_t value)
{
	m9e_bus_write(handle, offset, width, value, M9E_CALLER);
}

void
KERNEL(_bus_space_read_many)(u_long handle, u_long offset, u_int width,
    u_int step, void *to, size_t count)
{
	m9e_bus_read_many(
	    &(struct m9e_transfer){ handle, offset, width, step, count }, to,
	    M9E_CALLER);
}

void
KERNEL(_bus_space_write_many)(u_long handle, u_long offset, u_int width,
    u_int step, const void *from, size_t count)
{
	m9e_bus_write_many(
	    &(struct m9e_transfer){ handle, offset, width, step, count }, from,
	    M9E_CALLER);
}

void
KERNEL(_bus_space_set_many)(u_long handle, u_long offset, u_int width,
    u_int step, uint64_t value, size_t count)
{
	m9e_bus_set_many(
	    &(struct m9e_transfer){ handle, offset, width, step, count }, value,
	    M9E_CALLER);
}

/* The two ranges may overlap. */
void
KERNEL(_bus_space_copy)(u_long from, u_long from_offset, u_int width, u_long to,
    u_long to_offset, size_t count)
{
	const bool backwards = to + to_offset > from + from_offset;

	for (size_t i = 0; i < count; i++) {
		const u_long at = (backwards ? count - 1 - i : i) * width;

		m9e_bus_write(to, to_offset + at, width,
		    m9e_bus_read(from, from_offset + at, width, M9E_CALLER),
		    M9E_CALLER);
	}
}

/* The kernel panics if it has no room, so this does not fail. */
void *
KERNEL(pmap_mapdev)(vm_paddr_t address, u_long size)
{
	return (void *)m9e_bus_map(
	    M9E_MEMORY_SPACE, address, size, M9_WAITOK, M9E_CALLER);
}

#ifdef M9_KERNEL_TREE
void *
KERNEL(pmap_mapdev_attr)(vm_paddr_t address, u_long size, int mode __unused)
{
	return (void *)m9e_bus_map(
	    M9E_MEMORY_SPACE, address, size, M9_WAITOK, M9E_CALLER);
}
#endif

void
#if __FreeBSD_version >= 1400000
KERNEL(pmap_unmapdev)(void *address, u_long size __unused)
#else
KERNEL(pmap_unmapdev)(u_long address, u_long size __unused)
#endif
{
	m9e_bus_unmap((uintptr_t)address, "pmap_unmapdev", M9E_CALLER);
}

vm_paddr_t
KERNEL(pmap_kextract)(u_long address)
{
	return m9e_dma_address((const void *)address);
}
