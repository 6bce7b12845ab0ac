/* bus_space(9).  The machine is little-endian, so a stream is no different. */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#define HANDLE                                                   \
	bus_space_tag_t tag __unused, bus_space_handle_t handle, \
	    bus_size_t offset

#define TRANSFER(type, step) \
	(&(struct m9e_transfer){ handle, offset, sizeof(type), step, count })

/* The forms that move many items: "multi" at one offset, "region" from it. */
#define DEFINE_FORM(suffix, type, step)                                     \
	void KERNEL(bus_space_read_##suffix)(                               \
	    HANDLE, type * to, bus_size_t count)                            \
	{                                                                   \
		m9e_bus_read_many(TRANSFER(type, step), to, M9E_CALLER);    \
	}                                                                   \
	void KERNEL(bus_space_write_##suffix)(                              \
	    HANDLE, const type *from, bus_size_t count)                     \
	{                                                                   \
		m9e_bus_write_many(TRANSFER(type, step), from, M9E_CALLER); \
	}                                                                   \
	void KERNEL(bus_space_set_##suffix)(                                \
	    HANDLE, type value, bus_size_t count)                           \
	{                                                                   \
		m9e_bus_set_many(TRANSFER(type, step), value, M9E_CALLER);  \
	}

#define DEFINE_ACCESSORS(suffix, type)                                        \
	type KERNEL(bus_space_read_##suffix)(HANDLE)                          \
	{                                                                     \
		return (type)m9e_bus_read(                                    \
		    handle, offset, sizeof(type), M9E_CALLER);                \
	}                                                                     \
	void KERNEL(bus_space_write_##suffix)(HANDLE, type value)             \
	{                                                                     \
		m9e_bus_write(                                                \
		    handle, offset, sizeof(type), value, M9E_CALLER);         \
	}                                                                     \
	void KERNEL(bus_space_copy_region_##suffix)(HANDLE,                   \
	    bus_space_handle_t to, bus_size_t to_offset, bus_size_t count)    \
	{                                                                     \
		copy_items(                                                   \
		    TRANSFER(type, sizeof(type)), to, to_offset, M9E_CALLER); \
	}                                                                     \
	DEFINE_FORM(multi_##suffix, type, 0)                                  \
	DEFINE_FORM(region_##suffix, type, sizeof(type))

DEFINE_ACCESSORS(1, uint8_t)
DEFINE_ACCESSORS(2, uint16_t)
DEFINE_ACCESSORS(4, uint32_t)
DEFINE_ACCESSORS(8, uint64_t)
DEFINE_ACCESSORS(stream_1, uint8_t)
DEFINE_ACCESSORS(stream_2, uint16_t)
DEFINE_ACCESSORS(stream_4, uint32_t)
DEFINE_ACCESSORS(stream_8, uint64_t)

struct bus_space_tag io_space = { .bst_type = X86_BUS_SPACE_IO };
struct bus_space_tag memory_space = { .bst_type = X86_BUS_SPACE_MEM };

bus_space_tag_t KERNEL(x86_bus_space_io) = &io_space;
bus_space_tag_t KERNEL(x86_bus_space_mem) = &memory_space;

static void
require_tag(bus_space_tag_t tag, const char *op, m9e_site site)
{
	if (tag == NULL)
		m9e_panic(site, "%s: the tag is NULL", op);
}

int
space_map(bus_space_tag_t tag, bus_addr_t address, bus_size_t size, int flags,
    bus_space_handle_t *handle, m9e_site site)
{
	uintptr_t mapped;
	bool io;

	require_tag(tag, "bus_space_map", site);
	io = tag->bst_type == X86_BUS_SPACE_IO;
	if (io && (flags & BUS_SPACE_MAP_LINEAR) != 0)
		return EOPNOTSUPP;
	mapped = m9e_bus_map(io ? M9E_IO_SPACE : M9E_MEMORY_SPACE, address,
	    size, M9E_NOWAIT, site);
	if (mapped == 0)
		return ENOMEM;
	*handle = mapped;
	return 0;
}

int
KERNEL(bus_space_map)(bus_space_tag_t tag, bus_addr_t address, bus_size_t size,
    int flags, bus_space_handle_t *handle)
{
	return space_map(tag, address, size, flags, handle, M9E_CALLER);
}

void
KERNEL(bus_space_unmap)(
    bus_space_tag_t tag, bus_space_handle_t handle, bus_size_t size __unused)
{
	m9e_bus_unmap(handle, "bus_space_unmap", M9E_CALLER);
	require_tag(tag, "bus_space_unmap", M9E_CALLER);
}

int
KERNEL(bus_space_subregion)(
    HANDLE, bus_size_t size __unused, bus_space_handle_t *part)
{
	*part = handle + offset;
	return 0;
}

/* Every access is made at once, and in order. */
void
KERNEL(bus_space_barrier)(bus_space_tag_t tag __unused,
    bus_space_handle_t handle __unused, bus_size_t offset __unused,
    bus_size_t size __unused, int flags __unused)
{
}

void *
KERNEL(bus_space_vaddr)(bus_space_tag_t tag, bus_space_handle_t handle)
{
	return tag->bst_type == X86_BUS_SPACE_MEM ? (void *)handle : NULL;
}

paddr_t
KERNEL(bus_space_mmap)(bus_space_tag_t tag, bus_addr_t address, off_t offset,
    int prot __unused, int flags __unused)
{
	if (tag->bst_type != X86_BUS_SPACE_MEM)
		return (paddr_t)-1;
	return (address + (paddr_t)offset) / M9E_PAGE_SIZE;
}

bool
KERNEL(bus_space_is_equal)(bus_space_tag_t a, bus_space_tag_t b)
{
	return a != NULL && b != NULL && a->bst_type == b->bst_type;
}

#endif
