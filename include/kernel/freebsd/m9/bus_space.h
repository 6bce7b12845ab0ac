/*
 * bus_space(9)'s accessors, for the bundled <machine/bus.h> and for the overlay
 * of a tree's.  They are macros so that each access is a line of the driver's.
 */
#ifndef M9_KERNEL_BUS_SPACE_H
#define M9_KERNEL_BUS_SPACE_H

#ifdef M9_KERNEL_TREE
#define M9K_BUS_LABEL(name)
#else
#define M9K_BUS_LABEL(name) __KERNEL(name)
#endif

/* Each takes a handle, an offset and a width; a step is 0 or that width. */
__BEGIN_DECLS
uint64_t _bus_space_read(u_long, u_long, u_int) M9K_BUS_LABEL(_bus_space_read);
void _bus_space_write(u_long, u_long, u_int, uint64_t)
    M9K_BUS_LABEL(_bus_space_write);
void _bus_space_read_many(u_long, u_long, u_int, u_int step, void *, size_t)
    M9K_BUS_LABEL(_bus_space_read_many);
void _bus_space_write_many(u_long, u_long, u_int, u_int step, const void *,
    size_t) M9K_BUS_LABEL(_bus_space_write_many);
void _bus_space_set_many(u_long, u_long, u_int, u_int step, uint64_t, size_t)
    M9K_BUS_LABEL(_bus_space_set_many);
void _bus_space_copy(u_long, u_long, u_int, u_long, u_long, size_t)
    M9K_BUS_LABEL(_bus_space_copy);
__END_DECLS

/* As a statement expression, so that a result may be ignored in silence. */
#define M9K_BUS_READ(type, t, h, o)                         \
	__extension__({                                     \
		(void)(t);                                  \
		(type) _bus_space_read(h, o, sizeof(type)); \
	})
#define M9K_BUS(op, t, h, o, ...) \
	((void)(t), _bus_space_##op(h, o, __VA_ARGS__))

#define bus_space_read_1(t, h, o)     M9K_BUS_READ(uint8_t, t, h, o)
#define bus_space_write_1(t, h, o, v) M9K_BUS(write, t, h, o, 1, (uint8_t)(v))
#define bus_space_read_multi_1(t, h, o, p, n) \
	M9K_BUS(read_many, t, h, o, 1, 0, p, n)
#define bus_space_read_region_1(t, h, o, p, n) \
	M9K_BUS(read_many, t, h, o, 1, 1, p, n)
#define bus_space_write_multi_1(t, h, o, p, n) \
	M9K_BUS(write_many, t, h, o, 1, 0, p, n)
#define bus_space_write_region_1(t, h, o, p, n) \
	M9K_BUS(write_many, t, h, o, 1, 1, p, n)
#define bus_space_set_multi_1(t, h, o, v, n) \
	M9K_BUS(set_many, t, h, o, 1, 0, v, n)
#define bus_space_set_region_1(t, h, o, v, n) \
	M9K_BUS(set_many, t, h, o, 1, 1, v, n)
#define bus_space_copy_region_1(t, h, o, to, at, n) \
	M9K_BUS(copy, t, h, o, 1, to, at, n)

#define bus_space_read_2(t, h, o)     M9K_BUS_READ(uint16_t, t, h, o)
#define bus_space_write_2(t, h, o, v) M9K_BUS(write, t, h, o, 2, (uint16_t)(v))
#define bus_space_read_multi_2(t, h, o, p, n) \
	M9K_BUS(read_many, t, h, o, 2, 0, p, n)
#define bus_space_read_region_2(t, h, o, p, n) \
	M9K_BUS(read_many, t, h, o, 2, 2, p, n)
#define bus_space_write_multi_2(t, h, o, p, n) \
	M9K_BUS(write_many, t, h, o, 2, 0, p, n)
#define bus_space_write_region_2(t, h, o, p, n) \
	M9K_BUS(write_many, t, h, o, 2, 2, p, n)
#define bus_space_set_multi_2(t, h, o, v, n) \
	M9K_BUS(set_many, t, h, o, 2, 0, v, n)
#define bus_space_set_region_2(t, h, o, v, n) \
	M9K_BUS(set_many, t, h, o, 2, 2, v, n)
#define bus_space_copy_region_2(t, h, o, to, at, n) \
	M9K_BUS(copy, t, h, o, 2, to, at, n)

#define bus_space_read_4(t, h, o)     M9K_BUS_READ(uint32_t, t, h, o)
#define bus_space_write_4(t, h, o, v) M9K_BUS(write, t, h, o, 4, (uint32_t)(v))
#define bus_space_read_multi_4(t, h, o, p, n) \
	M9K_BUS(read_many, t, h, o, 4, 0, p, n)
#define bus_space_read_region_4(t, h, o, p, n) \
	M9K_BUS(read_many, t, h, o, 4, 4, p, n)
#define bus_space_write_multi_4(t, h, o, p, n) \
	M9K_BUS(write_many, t, h, o, 4, 0, p, n)
#define bus_space_write_region_4(t, h, o, p, n) \
	M9K_BUS(write_many, t, h, o, 4, 4, p, n)
#define bus_space_set_multi_4(t, h, o, v, n) \
	M9K_BUS(set_many, t, h, o, 4, 0, v, n)
#define bus_space_set_region_4(t, h, o, v, n) \
	M9K_BUS(set_many, t, h, o, 4, 4, v, n)
#define bus_space_copy_region_4(t, h, o, to, at, n) \
	M9K_BUS(copy, t, h, o, 4, to, at, n)

/* Drivers for older releases bring their own. */
#if __FreeBSD_version >= 1100000 || !defined(M9_KERNEL_TREE)
#define bus_space_read_8(t, h, o)     M9K_BUS_READ(uint64_t, t, h, o)
#define bus_space_write_8(t, h, o, v) M9K_BUS(write, t, h, o, 8, (uint64_t)(v))
#endif

#endif
