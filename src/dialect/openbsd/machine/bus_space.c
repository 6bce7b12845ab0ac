/* bus_space(9).  The two spaces share their functions of up to 4 bytes. */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE

#define TRANSFER(width, step) \
	(&(struct m9e_transfer){ handle, offset, width, step, count })

/* The forms that move many items: "multi" at one offset, "region" from it. */
#define DEFINE_FORM(form, n, type, step)                                 \
	static void read_##form##_##n(bus_space_handle_t handle,         \
	    bus_size_t offset, type *to, bus_size_t count)               \
	{                                                                \
		m9e_bus_read_many(TRANSFER(n, step), to, M9E_CALLER);    \
	}                                                                \
	static void write_##form##_##n(bus_space_handle_t handle,        \
	    bus_size_t offset, const type *from, bus_size_t count)       \
	{                                                                \
		m9e_bus_write_many(TRANSFER(n, step), from, M9E_CALLER); \
	}                                                                \
	static void set_##form##_##n(bus_space_handle_t handle,          \
	    bus_size_t offset, type value, size_t count)                 \
	{                                                                \
		m9e_bus_set_many(TRANSFER(n, step), value, M9E_CALLER);  \
	}

#define DEFINE_WIDTH(n, type)                                              \
	static type read_##n(bus_space_handle_t handle, bus_size_t offset) \
	{                                                                  \
		return (type)m9e_bus_read(handle, offset, n, M9E_CALLER);  \
	}                                                                  \
	static void write_##n(                                             \
	    bus_space_handle_t handle, bus_size_t offset, type value)      \
	{                                                                  \
		m9e_bus_write(handle, offset, n, value, M9E_CALLER);       \
	}                                                                  \
	static void copy_##n(bus_space_handle_t handle, bus_size_t offset, \
	    bus_space_handle_t to, bus_size_t to_offset, size_t count)     \
	{                                                                  \
		copy_items(TRANSFER(n, n), to, to_offset, M9E_CALLER);     \
	}                                                                  \
	DEFINE_FORM(multi, n, type, 0)                                     \
	DEFINE_FORM(region, n, type, n)

#define OPS_OF_WIDTH(prefix, n)                       \
	.read_##n = prefix##read_##n,                 \
	.read_multi_##n = prefix##read_multi_##n,     \
	.read_region_##n = prefix##read_region_##n,   \
	.write_##n = prefix##write_##n,               \
	.write_multi_##n = prefix##write_multi_##n,   \
	.write_region_##n = prefix##write_region_##n, \
	.set_multi_##n = prefix##set_multi_##n,       \
	.set_region_##n = prefix##set_region_##n, .copy_##n = prefix##copy_##n

static void *
linear_address(bus_space_handle_t handle)
{
	return (void *)handle;
}

static paddr_t
user_address(
    bus_addr_t address, off_t offset, int prot __unused, int flags __unused)
{
	return address + (paddr_t)offset;
}

DEFINE_WIDTH(1, uint8_t)
DEFINE_WIDTH(2, uint16_t)
DEFINE_WIDTH(4, uint32_t)
DEFINE_WIDTH(8, uint64_t)

static void *
no_linear_address(bus_space_handle_t handle __unused)
{
	return NULL;
}

static paddr_t
no_user_address(bus_addr_t address __unused, off_t offset __unused,
    int prot __unused, int flags __unused)
{
	return (paddr_t)-1;
}

static void
refuse_wide_port(const char *name, m9e_site site)
{
	m9e_rule_panics(M9_PANIC, site, "I/O space has no registers of 8 bytes",
	    "bus_space_%s_8: invalid bus space tag", name);
}

/* The name is that in the kernel's panic, which is not always the caller's. */
#define DEFINE_REFUSAL(op, name, ...)                                 \
	static void port_##op##_8(bus_space_handle_t handle __unused, \
	    bus_size_t offset __unused, __VA_ARGS__)                  \
	{                                                             \
		refuse_wide_port(name, M9E_CALLER);                   \
	}

DEFINE_REFUSAL(
    read_multi, "multi", uint64_t *to __unused, bus_size_t count __unused)
DEFINE_REFUSAL(read_region, "read_region", uint64_t *to __unused,
    bus_size_t count __unused)
DEFINE_REFUSAL(write, "write", uint64_t value __unused)
DEFINE_REFUSAL(write_multi, "write_multi", const uint64_t *from __unused,
    bus_size_t count __unused)
DEFINE_REFUSAL(write_region, "write_region", const uint64_t *from __unused,
    bus_size_t count __unused)
DEFINE_REFUSAL(
    set_multi, "set_multi", uint64_t value __unused, size_t count __unused)
DEFINE_REFUSAL(
    set_region, "set_region", uint64_t value __unused, size_t count __unused)
DEFINE_REFUSAL(copy, "set_region", bus_space_handle_t to __unused,
    bus_size_t to_offset __unused, size_t count __unused)

static uint64_t
port_read_8(bus_space_handle_t handle __unused, bus_size_t offset __unused)
{
	refuse_wide_port("read", M9E_CALLER);
	return ~(uint64_t)0;
}

static const struct x86_bus_space_ops io_ops = {
	OPS_OF_WIDTH(, 1),
	OPS_OF_WIDTH(, 2),
	OPS_OF_WIDTH(, 4),
	OPS_OF_WIDTH(port_, 8),
	.vaddr = no_linear_address,
	.mmap = no_user_address,
};

static const struct x86_bus_space_ops memory_ops = {
	OPS_OF_WIDTH(, 1),
	OPS_OF_WIDTH(, 2),
	OPS_OF_WIDTH(, 4),
	OPS_OF_WIDTH(, 8),
	.vaddr = linear_address,
	.mmap = user_address,
};

/* In older trees, these two are the tables and not pointers to them. */
#define TAG_OR_TABLE(table)                                                    \
	__builtin_choose_expr(HAS_TYPE(x86_bus_space_io_ops, bus_space_tag_t), \
	    &(table), (table))

__typeof__(x86_bus_space_io_ops) KERNEL(x86_bus_space_io_ops) = TAG_OR_TABLE(
    io_ops);
__typeof__(x86_bus_space_mem_ops) KERNEL(x86_bus_space_mem_ops) = TAG_OR_TABLE(
    memory_ops);

int
space_map(bus_space_tag_t tag, bus_addr_t address, bus_size_t size, int flags,
    bus_space_handle_t *handle, m9e_site site)
{
	const bool io = tag == X86_BUS_SPACE_IO;
	uintptr_t mapped;

	if (!io && tag != X86_BUS_SPACE_MEM)
		m9e_panic(site, "bus_space_map: bad bus space tag");
	if (io && (flags & BUS_SPACE_MAP_LINEAR) != 0)
		return EINVAL;
	/* Mapping and unmapping memory take the rwlock of the kernel's map. */
	if (!io)
		m9e_may_sleep("bus_space_map", NULL, site);
	mapped = m9e_bus_map(io ? M9E_IO_SPACE : M9E_MEMORY_SPACE, address,
	    size, M9E_NOWAIT, site);
	if (mapped == 0)
		return ENOMEM;
	*handle = mapped;
	return 0;
}

void
space_unmap(bus_space_tag_t tag, bus_space_handle_t handle, const char *op,
    m9e_site site)
{
	if (tag == X86_BUS_SPACE_MEM)
		m9e_may_sleep(op, NULL, site);
	else if (tag != X86_BUS_SPACE_IO)
		m9e_panic(site, "bus_space_unmap: bad bus space tag");
	m9e_bus_unmap(handle, op, site);
}

int
KERNEL(bus_space_map)(bus_space_tag_t tag, bus_addr_t address, bus_size_t size,
    int flags, bus_space_handle_t *handle)
{
	return space_map(tag, address, size, flags, handle, M9E_CALLER);
}

void
KERNEL(bus_space_unmap)(
    bus_space_tag_t tag, bus_space_handle_t handle, bus_size_t size)
{
	(void)size;
	space_unmap(tag, handle, "bus_space_unmap", M9E_CALLER);
}

int
KERNEL(bus_space_subregion)(bus_space_tag_t tag __unused,
    bus_space_handle_t handle, bus_size_t offset, bus_size_t size __unused,
    bus_space_handle_t *part)
{
	*part = handle + offset;
	return 0;
}

#endif
