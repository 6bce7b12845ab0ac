/* The accessors of <machine/bus.h>, each of which calls through its tag. */
#ifndef M9_KERNEL_BUS_ACCESS_H
#define M9_KERNEL_BUS_ACCESS_H

#define bus_space_read_1(t, ...) (t)->read_1(__VA_ARGS__)
#define bus_space_read_2(t, ...) (t)->read_2(__VA_ARGS__)
#define bus_space_read_4(t, ...) (t)->read_4(__VA_ARGS__)
#define bus_space_read_8(t, ...) (t)->read_8(__VA_ARGS__)

#define bus_space_read_multi_1(t, ...) (t)->read_multi_1(__VA_ARGS__)
#define bus_space_read_multi_2(t, ...) (t)->read_multi_2(__VA_ARGS__)
#define bus_space_read_multi_4(t, ...) (t)->read_multi_4(__VA_ARGS__)
#define bus_space_read_multi_8(t, ...) (t)->read_multi_8(__VA_ARGS__)

#define bus_space_read_region_1(t, ...) (t)->read_region_1(__VA_ARGS__)
#define bus_space_read_region_2(t, ...) (t)->read_region_2(__VA_ARGS__)
#define bus_space_read_region_4(t, ...) (t)->read_region_4(__VA_ARGS__)
#define bus_space_read_region_8(t, ...) (t)->read_region_8(__VA_ARGS__)

#define bus_space_write_1(t, ...) (t)->write_1(__VA_ARGS__)
#define bus_space_write_2(t, ...) (t)->write_2(__VA_ARGS__)
#define bus_space_write_4(t, ...) (t)->write_4(__VA_ARGS__)
#define bus_space_write_8(t, ...) (t)->write_8(__VA_ARGS__)

#define bus_space_write_multi_1(t, ...) (t)->write_multi_1(__VA_ARGS__)
#define bus_space_write_multi_2(t, ...) (t)->write_multi_2(__VA_ARGS__)
#define bus_space_write_multi_4(t, ...) (t)->write_multi_4(__VA_ARGS__)
#define bus_space_write_multi_8(t, ...) (t)->write_multi_8(__VA_ARGS__)

#define bus_space_write_region_1(t, ...) (t)->write_region_1(__VA_ARGS__)
#define bus_space_write_region_2(t, ...) (t)->write_region_2(__VA_ARGS__)
#define bus_space_write_region_4(t, ...) (t)->write_region_4(__VA_ARGS__)
#define bus_space_write_region_8(t, ...) (t)->write_region_8(__VA_ARGS__)

#define bus_space_set_multi_1(t, ...) (t)->set_multi_1(__VA_ARGS__)
#define bus_space_set_multi_2(t, ...) (t)->set_multi_2(__VA_ARGS__)
#define bus_space_set_multi_4(t, ...) (t)->set_multi_4(__VA_ARGS__)
#define bus_space_set_multi_8(t, ...) (t)->set_multi_8(__VA_ARGS__)

#define bus_space_set_region_1(t, ...) (t)->set_region_1(__VA_ARGS__)
#define bus_space_set_region_2(t, ...) (t)->set_region_2(__VA_ARGS__)
#define bus_space_set_region_4(t, ...) (t)->set_region_4(__VA_ARGS__)
#define bus_space_set_region_8(t, ...) (t)->set_region_8(__VA_ARGS__)

#define bus_space_copy_1(t, ...) (t)->copy_1(__VA_ARGS__)
#define bus_space_copy_2(t, ...) (t)->copy_2(__VA_ARGS__)
#define bus_space_copy_4(t, ...) (t)->copy_4(__VA_ARGS__)
#define bus_space_copy_8(t, ...) (t)->copy_8(__VA_ARGS__)

/* The raw forms swap no bytes, and count in bytes. */
#define bus_space_read_raw_2  bus_space_read_2
#define bus_space_read_raw_4  bus_space_read_4
#define bus_space_read_raw_8  bus_space_read_8
#define bus_space_write_raw_2 bus_space_write_2
#define bus_space_write_raw_4 bus_space_write_4
#define bus_space_write_raw_8 bus_space_write_8

#define M9K_BUS_RAW(op, type, t, handle, offset, buffer, size) \
	(t)->op(handle, offset, (type *)(buffer), (size) / sizeof(type))

#define bus_space_read_raw_multi_2(...) \
	M9K_BUS_RAW(read_multi_2, uint16_t, __VA_ARGS__)
#define bus_space_read_raw_multi_4(...) \
	M9K_BUS_RAW(read_multi_4, uint32_t, __VA_ARGS__)
#define bus_space_read_raw_multi_8(...) \
	M9K_BUS_RAW(read_multi_8, uint64_t, __VA_ARGS__)
#define bus_space_read_raw_region_2(...) \
	M9K_BUS_RAW(read_region_2, uint16_t, __VA_ARGS__)
#define bus_space_read_raw_region_4(...) \
	M9K_BUS_RAW(read_region_4, uint32_t, __VA_ARGS__)
#define bus_space_read_raw_region_8(...) \
	M9K_BUS_RAW(read_region_8, uint64_t, __VA_ARGS__)
#define bus_space_write_raw_multi_2(...) \
	M9K_BUS_RAW(write_multi_2, const uint16_t, __VA_ARGS__)
#define bus_space_write_raw_multi_4(...) \
	M9K_BUS_RAW(write_multi_4, const uint32_t, __VA_ARGS__)
#define bus_space_write_raw_multi_8(...) \
	M9K_BUS_RAW(write_multi_8, const uint64_t, __VA_ARGS__)
#define bus_space_write_raw_region_2(...) \
	M9K_BUS_RAW(write_region_2, const uint16_t, __VA_ARGS__)
#define bus_space_write_raw_region_4(...) \
	M9K_BUS_RAW(write_region_4, const uint32_t, __VA_ARGS__)
#define bus_space_write_raw_region_8(...) \
	M9K_BUS_RAW(write_region_8, const uint64_t, __VA_ARGS__)

#define bus_space_vaddr(t, handle) (t)->vaddr(handle)
#define bus_space_mmap(t, ...)	   (t)->mmap(__VA_ARGS__)
#define bus_space_barrier(t, handle, offset, length, flags)         \
	((void)(t), (void)(handle), (void)(offset), (void)(length), \
	    (void)(flags))

#endif
