/* The methods of a driver that has children.  <sys/bus.h> includes this. */
/* Outside the guard: that includes this once it has the types. */
#include <sys/bus.h>

#ifndef M9_KERNEL_BUS_IF_H
#define M9_KERNEL_BUS_IF_H

#define M9K_BUS_METHODS(X)                                                   \
	X(int, bus_activate_resource, device_t, device_t, int, int,          \
	    struct resource *)                                               \
	X(device_t, bus_add_child, device_t, u_int, const char *, int)       \
	X(struct resource *, bus_alloc_resource, device_t, device_t, int,    \
	    int *, rman_res_t, rman_res_t, rman_res_t, u_int)                \
	X(void, bus_child_deleted, device_t, device_t)                       \
	X(void, bus_child_detached, device_t, device_t)                      \
	X(int, bus_deactivate_resource, device_t, device_t, int, int,        \
	    struct resource *)                                               \
	X(void, bus_delete_resource, device_t, device_t, int, int)           \
	X(void, bus_driver_added, device_t, driver_t *)                      \
	X(bus_dma_tag_t, bus_get_dma_tag, device_t, device_t)                \
	X(int, bus_get_resource, device_t, device_t, int, int, rman_res_t *, \
	    rman_res_t *)                                                    \
	X(struct resource_list *, bus_get_resource_list, device_t, device_t) \
	X(int, bus_print_child, device_t, device_t)                          \
	X(int, bus_read_ivar, device_t, device_t, int, uintptr_t *)          \
	X(int, bus_release_resource, device_t, device_t, int, int,           \
	    struct resource *)                                               \
	X(int, bus_set_resource, device_t, device_t, int, int, rman_res_t,   \
	    rman_res_t)                                                      \
	X(int, bus_setup_intr, device_t, device_t, struct resource *, int,   \
	    driver_filter_t *, driver_intr_t *, void *, void **)             \
	X(int, bus_teardown_intr, device_t, device_t, struct resource *,     \
	    void *)                                                          \
	X(int, bus_write_ivar, device_t, device_t, int, uintptr_t)

__BEGIN_DECLS
M9K_BUS_METHODS(M9K_DECLARE_METHOD)
__END_DECLS

#define BUS_ADD_CHILD(bus, ...) M9K_METHOD(bus, bus_add_child)(bus, __VA_ARGS__)
#define BUS_ALLOC_RESOURCE(bus, ...) \
	M9K_METHOD(bus, bus_alloc_resource)(bus, __VA_ARGS__)
#define BUS_READ_IVAR(bus, ...) M9K_METHOD(bus, bus_read_ivar)(bus, __VA_ARGS__)
#define BUS_RELEASE_RESOURCE(bus, ...) \
	M9K_METHOD(bus, bus_release_resource)(bus, __VA_ARGS__)
#define BUS_SETUP_INTR(bus, ...) \
	M9K_METHOD(bus, bus_setup_intr)(bus, __VA_ARGS__)
#define BUS_TEARDOWN_INTR(bus, ...) \
	M9K_METHOD(bus, bus_teardown_intr)(bus, __VA_ARGS__)
#define BUS_WRITE_IVAR(bus, ...) \
	M9K_METHOD(bus, bus_write_ivar)(bus, __VA_ARGS__)

#endif
