/* rman(9). */
#ifndef M9_KERNEL_SYS_RMAN_H
#define M9_KERNEL_SYS_RMAN_H

#include <sys/bus.h>
#include <sys/queue.h>

#include <machine/resource.h>

#define RF_ALLOCATED	0x0001
#define RF_ACTIVE	0x0002
#define RF_SHAREABLE	0x0004
#define RF_PREFETCHABLE 0x0040
#define RF_OPTIONAL	0x0080

#define RF_ALIGNMENT_LOG2(log) ((log) << 10)
#define RF_ALIGNMENT(flags)    ((flags) >> 10 & 0x3f)

enum rman_type {
	RMAN_UNINIT,
	RMAN_GAUGE,
	RMAN_ARRAY
};

struct resource {
	struct resource_i *__r_i;
	bus_space_tag_t r_bustag;
	bus_space_handle_t r_bushandle;
};

struct rman {
	TAILQ_HEAD(, resource_i) rm_list;
	rman_res_t rm_start;
	rman_res_t rm_end;
	enum rman_type rm_type;
	const char *rm_descr;
};

__BEGIN_DECLS
int rman_init(struct rman *) __KERNEL(rman_init);
int rman_fini(struct rman *) __KERNEL(rman_fini);
int rman_manage_region(struct rman *, rman_res_t, rman_res_t)
    __KERNEL(rman_manage_region);
struct resource *rman_reserve_resource(struct rman *, rman_res_t start,
    rman_res_t end, rman_res_t count, u_int flags, device_t)
    __KERNEL(rman_reserve_resource);
int rman_release_resource(struct resource *) __KERNEL(rman_release_resource);
int rman_activate_resource(struct resource *) __KERNEL(rman_activate_resource);
int rman_deactivate_resource(struct resource *)
    __KERNEL(rman_deactivate_resource);
int rman_is_region_manager(struct resource *, struct rman *)
    __KERNEL(rman_is_region_manager);
uint32_t rman_make_alignment_flags(uint32_t)
    __KERNEL(rman_make_alignment_flags);

bus_space_handle_t rman_get_bushandle(struct resource *)
    __KERNEL(rman_get_bushandle);
bus_space_tag_t rman_get_bustag(struct resource *) __KERNEL(rman_get_bustag);
device_t rman_get_device(struct resource *) __KERNEL(rman_get_device);
rman_res_t rman_get_end(struct resource *) __KERNEL(rman_get_end);
u_int rman_get_flags(struct resource *) __KERNEL(rman_get_flags);
int rman_get_rid(struct resource *) __KERNEL(rman_get_rid);
rman_res_t rman_get_size(struct resource *) __KERNEL(rman_get_size);
rman_res_t rman_get_start(struct resource *) __KERNEL(rman_get_start);
int rman_get_type(struct resource *) __KERNEL(rman_get_type);
void *rman_get_virtual(struct resource *) __KERNEL(rman_get_virtual);

void rman_set_bushandle(struct resource *, bus_space_handle_t)
    __KERNEL(rman_set_bushandle);
void rman_set_bustag(struct resource *, bus_space_tag_t)
    __KERNEL(rman_set_bustag);
void rman_set_device(struct resource *, device_t) __KERNEL(rman_set_device);
void rman_set_rid(struct resource *, int) __KERNEL(rman_set_rid);
void rman_set_type(struct resource *, int) __KERNEL(rman_set_type);
void rman_set_virtual(struct resource *, void *) __KERNEL(rman_set_virtual);
__END_DECLS

#endif
