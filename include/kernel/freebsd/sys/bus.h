/* Newbus: device(9), devclass(9), DRIVER_MODULE(9) and a device's resources. */
#ifndef M9_KERNEL_SYS_BUS_H
#define M9_KERNEL_SYS_BUS_H

#include <sys/systm.h>
#include <sys/kobj.h>
#include <sys/module.h>
#include <sys/queue.h>

#include <machine/bus.h>

#include <m9/cdev.h>
#include <m9/intrhook.h>
#include <m9/sysctl_add.h>

typedef struct m9k_device *device_t;
typedef struct devclass *devclass_t;
typedef struct kobj_class driver_t;
typedef kobj_method_t device_method_t;
typedef u_long rman_res_t;

typedef int driver_filter_t(void *);
typedef void driver_intr_t(void *);

typedef enum device_state {
	DS_NOTPRESENT = 10,
	DS_ALIVE = 20,
	DS_ATTACHING = 25,
	DS_ATTACHED = 30,
	DS_BUSY = 40
} device_state_t;

enum intr_type {
	INTR_TYPE_TTY = 1,
	INTR_TYPE_BIO = 2,
	INTR_TYPE_NET = 4,
	INTR_TYPE_CAM = 8,
	INTR_TYPE_MISC = 16,
	INTR_TYPE_CLK = 32,
	INTR_TYPE_AV = 64,
	INTR_EXCL = 256,
	INTR_MPSAFE = 512,
	INTR_ENTROPY = 1024
};

#define FILTER_STRAY	       0x01
#define FILTER_HANDLED	       0x02
#define FILTER_SCHEDULE_THREAD 0x04

#define BUS_PROBE_SPECIFIC     0
#define BUS_PROBE_VENDOR       (-10)
#define BUS_PROBE_DEFAULT      (-20)
#define BUS_PROBE_LOW_PRIORITY (-40)
#define BUS_PROBE_GENERIC      (-100)
#define BUS_PROBE_HOOVER       (-1000000)
#define BUS_PROBE_NOWILDCARD   (-2000000000)

#define DEVICE_UNIT_ANY (-1)

struct resource;

struct resource_list_entry {
	STAILQ_ENTRY(resource_list_entry) link;
	int type, rid, flags;
	struct resource *res;
	rman_res_t start, end, count;
};

STAILQ_HEAD(resource_list, resource_list_entry);

#define RLE_RESERVED  0x0001
#define RLE_ALLOCATED 0x0002

struct resource_spec {
	int type;
	int rid;
	int flags;
};

#define RESOURCE_SPEC_END \
	{                 \
		-1, 0, 0  \
	}

struct driver_module_data {
	modeventhand_t dmd_chainevh;
	void *dmd_chainarg;
	const char *dmd_busname;
	kobj_class_t dmd_driver;
	devclass_t *dmd_devclass;
};

#include <bus_if.h>
#include <device_if.h>

__BEGIN_DECLS

device_t device_add_child(device_t, const char *, int unit)
    __KERNEL(device_add_child);
device_t device_add_child_ordered(device_t, u_int, const char *, int unit)
    __KERNEL(device_add_child_ordered);
int device_attach(device_t) __KERNEL(device_attach);
void device_busy(device_t) __KERNEL(device_busy);
void device_claim_softc(device_t) __KERNEL(device_claim_softc);
int device_delete_child(device_t, device_t child) __KERNEL(device_delete_child);
int device_delete_children(device_t) __KERNEL(device_delete_children);
int device_detach(device_t) __KERNEL(device_detach);
void device_disable(device_t) __KERNEL(device_disable);
void device_enable(device_t) __KERNEL(device_enable);
device_t device_find_child(device_t, const char *, int unit)
    __KERNEL(device_find_child);
void device_free_softc(void *) __KERNEL(device_free_softc);
int device_get_children(device_t, device_t **, int *)
    __KERNEL(device_get_children);
const char *device_get_desc(device_t) __KERNEL(device_get_desc);
devclass_t device_get_devclass(device_t) __KERNEL(device_get_devclass);
driver_t *device_get_driver(device_t) __KERNEL(device_get_driver);
uint32_t device_get_flags(device_t) __KERNEL(device_get_flags);
void *device_get_ivars(device_t) __KERNEL(device_get_ivars);
const char *device_get_name(device_t) __KERNEL(device_get_name);
const char *device_get_nameunit(device_t) __KERNEL(device_get_nameunit);
device_t device_get_parent(device_t) __KERNEL(device_get_parent);
void *device_get_softc(device_t) __KERNEL(device_get_softc);
device_state_t device_get_state(device_t) __KERNEL(device_get_state);
struct sysctl_ctx_list *device_get_sysctl_ctx(device_t)
    __KERNEL(device_get_sysctl_ctx);
struct sysctl_oid *device_get_sysctl_tree(device_t)
    __KERNEL(device_get_sysctl_tree);
int device_get_unit(device_t) __KERNEL(device_get_unit);
int device_is_alive(device_t) __KERNEL(device_is_alive);
int device_is_attached(device_t) __KERNEL(device_is_attached);
int device_is_enabled(device_t) __KERNEL(device_is_enabled);
int device_is_quiet(device_t) __KERNEL(device_is_quiet);
int device_print_prettyname(device_t) __KERNEL(device_print_prettyname);
int device_printf(device_t, const char *, ...) __KERNEL(device_printf);
int device_probe(device_t) __KERNEL(device_probe);
int device_probe_and_attach(device_t) __KERNEL(device_probe_and_attach);
void device_quiet(device_t) __KERNEL(device_quiet);
void device_set_desc(device_t, const char *) __KERNEL(device_set_desc);
void device_set_desc_copy(device_t, const char *)
    __KERNEL(device_set_desc_copy);
void device_set_descf(device_t, const char *, ...) __KERNEL(device_set_descf);
int device_set_driver(device_t, driver_t *) __KERNEL(device_set_driver);
void device_set_flags(device_t, uint32_t) __KERNEL(device_set_flags);
void device_set_ivars(device_t, void *) __KERNEL(device_set_ivars);
void device_set_softc(device_t, void *) __KERNEL(device_set_softc);
void device_unbusy(device_t) __KERNEL(device_unbusy);
void device_verbose(device_t) __KERNEL(device_verbose);

devclass_t devclass_create(const char *) __KERNEL(devclass_create);
devclass_t devclass_find(const char *) __KERNEL(devclass_find);
int devclass_find_free_unit(devclass_t, int unit)
    __KERNEL(devclass_find_free_unit);
int devclass_get_count(devclass_t) __KERNEL(devclass_get_count);
device_t devclass_get_device(devclass_t, int unit)
    __KERNEL(devclass_get_device);
int devclass_get_devices(devclass_t, device_t **, int *)
    __KERNEL(devclass_get_devices);
int devclass_get_maxunit(devclass_t) __KERNEL(devclass_get_maxunit);
const char *devclass_get_name(devclass_t) __KERNEL(devclass_get_name);
void *devclass_get_softc(devclass_t, int unit) __KERNEL(devclass_get_softc);
int driver_module_handler(module_t, int, void *)
    __KERNEL(driver_module_handler);

int bus_activate_resource(device_t, int type, int rid, struct resource *)
    __KERNEL(bus_activate_resource);
struct resource *bus_alloc_resource(device_t, int type, int *rid,
    rman_res_t start, rman_res_t end, rman_res_t count, u_int flags)
    __KERNEL(bus_alloc_resource);
int bus_alloc_resources(device_t, struct resource_spec *, struct resource **)
    __KERNEL(bus_alloc_resources);
void bus_attach_children(device_t) __KERNEL(bus_attach_children);
int bus_detach_children(device_t) __KERNEL(bus_detach_children);
void bus_identify_children(device_t) __KERNEL(bus_identify_children);
int bus_get_domain(device_t, int *) __KERNEL(bus_get_domain);
void bus_topo_lock(void) __KERNEL(bus_topo_lock);
void bus_topo_unlock(void) __KERNEL(bus_topo_unlock);
int bus_bind_intr(device_t, struct resource *, int cpu) __KERNEL(bus_bind_intr);
int bus_child_present(device_t) __KERNEL(bus_child_present);
int bus_deactivate_resource(device_t, int type, int rid, struct resource *)
    __KERNEL(bus_deactivate_resource);
void bus_delete_resource(device_t, int type, int rid)
    __KERNEL(bus_delete_resource);
int bus_describe_intr(device_t, struct resource *, void *, const char *, ...)
    __KERNEL(bus_describe_intr);
void bus_enumerate_hinted_children(device_t)
    __KERNEL(bus_enumerate_hinted_children);
int bus_free_resource(device_t, int type, struct resource *)
    __KERNEL(bus_free_resource);
bus_dma_tag_t bus_get_dma_tag(device_t) __KERNEL(bus_get_dma_tag);
int bus_get_resource(device_t, int type, int rid, rman_res_t *, rman_res_t *)
    __KERNEL(bus_get_resource);
rman_res_t bus_get_resource_count(device_t, int type, int rid)
    __KERNEL(bus_get_resource_count);
rman_res_t bus_get_resource_start(device_t, int type, int rid)
    __KERNEL(bus_get_resource_start);
int bus_print_child_footer(device_t, device_t) __KERNEL(bus_print_child_footer);
int bus_print_child_header(device_t, device_t) __KERNEL(bus_print_child_header);
int bus_release_resource(device_t, int type, int rid, struct resource *)
    __KERNEL(bus_release_resource);
void bus_release_resources(device_t, const struct resource_spec *,
    struct resource **) __KERNEL(bus_release_resources);
int bus_set_resource(device_t, int type, int rid, rman_res_t, rman_res_t)
    __KERNEL(bus_set_resource);
int bus_setup_intr(device_t, struct resource *, int flags, driver_filter_t *,
    driver_intr_t *, void *arg, void **cookie) __KERNEL(bus_setup_intr);
int bus_teardown_intr(device_t, struct resource *, void *cookie)
    __KERNEL(bus_teardown_intr);

bus_activate_resource_t bus_generic_activate_resource __KERNEL(
    bus_generic_activate_resource);
bus_add_child_t bus_generic_add_child __KERNEL(bus_generic_add_child);
bus_alloc_resource_t bus_generic_alloc_resource __KERNEL(
    bus_generic_alloc_resource);
device_attach_t bus_generic_attach __KERNEL(bus_generic_attach);
bus_deactivate_resource_t bus_generic_deactivate_resource __KERNEL(
    bus_generic_deactivate_resource);
device_detach_t bus_generic_detach __KERNEL(bus_generic_detach);
bus_driver_added_t bus_generic_driver_added __KERNEL(bus_generic_driver_added);
bus_get_dma_tag_t bus_generic_get_dma_tag __KERNEL(bus_generic_get_dma_tag);
bus_print_child_t bus_generic_print_child __KERNEL(bus_generic_print_child);
device_probe_t bus_generic_probe __KERNEL(bus_generic_probe);
bus_release_resource_t bus_generic_release_resource __KERNEL(
    bus_generic_release_resource);
bus_read_ivar_t bus_generic_read_ivar __KERNEL(bus_generic_read_ivar);
bus_write_ivar_t bus_generic_write_ivar __KERNEL(bus_generic_write_ivar);
device_resume_t bus_generic_resume __KERNEL(bus_generic_resume);
bus_setup_intr_t bus_generic_setup_intr __KERNEL(bus_generic_setup_intr);
device_shutdown_t bus_generic_shutdown __KERNEL(bus_generic_shutdown);
device_suspend_t bus_generic_suspend __KERNEL(bus_generic_suspend);
bus_teardown_intr_t bus_generic_teardown_intr __KERNEL(
    bus_generic_teardown_intr);

void resource_list_init(struct resource_list *) __KERNEL(resource_list_init);
void resource_list_free(struct resource_list *) __KERNEL(resource_list_free);
void resource_list_purge(struct resource_list *) __KERNEL(resource_list_purge);
struct resource_list_entry *resource_list_add(struct resource_list *, int type,
    int rid, rman_res_t start, rman_res_t end, rman_res_t count)
    __KERNEL(resource_list_add);
int resource_list_add_next(struct resource_list *, int type, rman_res_t start,
    rman_res_t end, rman_res_t count) __KERNEL(resource_list_add_next);
struct resource_list_entry *resource_list_find(
    struct resource_list *, int type, int rid) __KERNEL(resource_list_find);
int resource_list_busy(struct resource_list *, int type, int rid)
    __KERNEL(resource_list_busy);
int resource_list_reserved(struct resource_list *, int type, int rid)
    __KERNEL(resource_list_reserved);
void resource_list_delete(struct resource_list *, int type, int rid)
    __KERNEL(resource_list_delete);
struct resource *resource_list_alloc(struct resource_list *, device_t bus,
    device_t child, int type, int *rid, rman_res_t start, rman_res_t end,
    rman_res_t count, u_int flags) __KERNEL(resource_list_alloc);
struct resource *resource_list_reserve(struct resource_list *, device_t bus,
    device_t child, int type, int *rid, rman_res_t start, rman_res_t end,
    rman_res_t count, u_int flags) __KERNEL(resource_list_reserve);
int resource_list_release(struct resource_list *, device_t bus, device_t child,
    int type, int rid, struct resource *) __KERNEL(resource_list_release);
int resource_list_release_active(struct resource_list *, device_t bus,
    device_t child, int type) __KERNEL(resource_list_release_active);
int resource_list_unreserve(struct resource_list *, device_t bus,
    device_t child, int type, int rid) __KERNEL(resource_list_unreserve);
int resource_list_print_type(struct resource_list *, const char *name, int type,
    const char *format) __KERNEL(resource_list_print_type);

bus_alloc_resource_t bus_generic_rl_alloc_resource __KERNEL(
    bus_generic_rl_alloc_resource);
bus_delete_resource_t bus_generic_rl_delete_resource __KERNEL(
    bus_generic_rl_delete_resource);
bus_get_resource_t bus_generic_rl_get_resource __KERNEL(
    bus_generic_rl_get_resource);
bus_release_resource_t bus_generic_rl_release_resource __KERNEL(
    bus_generic_rl_release_resource);
bus_set_resource_t bus_generic_rl_set_resource __KERNEL(
    bus_generic_rl_set_resource);
bus_get_resource_list_t bus_generic_get_resource_list __KERNEL(
    bus_generic_get_resource_list);

int resource_disabled(const char *, int unit) __KERNEL(resource_disabled);
int resource_int_value(const char *, int unit, const char *, int *)
    __KERNEL(resource_int_value);
int resource_long_value(const char *, int unit, const char *, long *)
    __KERNEL(resource_long_value);
int resource_string_value(const char *, int unit, const char *, const char **)
    __KERNEL(resource_string_value);

__END_DECLS

#define bus_alloc_resource_any(dev, type, rid, flags) \
	bus_alloc_resource(dev, type, rid, 0, ~0UL, 1, flags)
#define bus_alloc_resource_anywhere(dev, type, rid, count, flags) \
	bus_alloc_resource(dev, type, rid, 0, ~0UL, count, flags)

#define DEVMETHOD     KOBJMETHOD
#define DEVMETHOD_END KOBJMETHOD_END

#define M9K_DRIVER_MODULE(name, bus, driver, devclass, handler, arg)   \
	static struct driver_module_data name##_##bus##_driver_mod = { \
		handler, arg, #bus, &(driver), devclass                \
	};                                                             \
	static moduledata_t name##_##bus##_mod = { #bus "/" #name,     \
		driver_module_handler, &name##_##bus##_driver_mod };   \
	DECLARE_MODULE(                                                \
	    name##_##bus, name##_##bus##_mod, SI_SUB_DRIVERS, SI_ORDER_MIDDLE)

/* 14 dropped the devclass argument.  Both forms are taken. */
#define M9K_WITH_DEVCLASS(name, bus, driver, devclass, handler, arg) \
	M9K_DRIVER_MODULE(name, bus, driver, &(devclass), handler, arg)
#define M9K_WITHOUT_DEVCLASS(name, bus, driver, handler, arg) \
	M9K_DRIVER_MODULE(name, bus, driver, NULL, handler, arg)
#define M9K_SEVENTH(a, b, c, d, e, f, seventh, ...) seventh
#define DRIVER_MODULE(...)                                                  \
	M9K_SEVENTH(__VA_ARGS__, M9K_WITH_DEVCLASS, M9K_WITHOUT_DEVCLASS, ) \
	(__VA_ARGS__)

/* It is for devmatch(8). */
#define MODULE_PNP_INFO(...) struct m9k_ident

#define __BUS_ACCESSOR(prefix, name, PREFIX, NAME, type)                 \
	static inline type prefix##_get_##name(device_t dev)             \
	{                                                                \
		uintptr_t value = 0;                                     \
                                                                         \
		BUS_READ_IVAR(device_get_parent(dev), dev,               \
		    PREFIX##_IVAR_##NAME, &value);                       \
		return (type)value;                                      \
	}                                                                \
	static inline void prefix##_set_##name(device_t dev, type value) \
	{                                                                \
		BUS_WRITE_IVAR(device_get_parent(dev), dev,              \
		    PREFIX##_IVAR_##NAME, (uintptr_t)value);             \
	}

/* bus_space(9), by resource. */
#define M9K_BY_RESOURCE(op, r, ...) \
	bus_space_##op((r)->r_bustag, (r)->r_bushandle, __VA_ARGS__)

#define bus_barrier(...)	M9K_BY_RESOURCE(barrier, __VA_ARGS__)
#define bus_read_1(...)		M9K_BY_RESOURCE(read_1, __VA_ARGS__)
#define bus_read_2(...)		M9K_BY_RESOURCE(read_2, __VA_ARGS__)
#define bus_read_4(...)		M9K_BY_RESOURCE(read_4, __VA_ARGS__)
#define bus_read_8(...)		M9K_BY_RESOURCE(read_8, __VA_ARGS__)
#define bus_write_1(...)	M9K_BY_RESOURCE(write_1, __VA_ARGS__)
#define bus_write_2(...)	M9K_BY_RESOURCE(write_2, __VA_ARGS__)
#define bus_write_4(...)	M9K_BY_RESOURCE(write_4, __VA_ARGS__)
#define bus_write_8(...)	M9K_BY_RESOURCE(write_8, __VA_ARGS__)
#define bus_read_multi_1(...)	M9K_BY_RESOURCE(read_multi_1, __VA_ARGS__)
#define bus_read_multi_2(...)	M9K_BY_RESOURCE(read_multi_2, __VA_ARGS__)
#define bus_read_multi_4(...)	M9K_BY_RESOURCE(read_multi_4, __VA_ARGS__)
#define bus_write_multi_1(...)	M9K_BY_RESOURCE(write_multi_1, __VA_ARGS__)
#define bus_write_multi_2(...)	M9K_BY_RESOURCE(write_multi_2, __VA_ARGS__)
#define bus_write_multi_4(...)	M9K_BY_RESOURCE(write_multi_4, __VA_ARGS__)
#define bus_read_region_1(...)	M9K_BY_RESOURCE(read_region_1, __VA_ARGS__)
#define bus_read_region_2(...)	M9K_BY_RESOURCE(read_region_2, __VA_ARGS__)
#define bus_read_region_4(...)	M9K_BY_RESOURCE(read_region_4, __VA_ARGS__)
#define bus_write_region_1(...) M9K_BY_RESOURCE(write_region_1, __VA_ARGS__)
#define bus_write_region_2(...) M9K_BY_RESOURCE(write_region_2, __VA_ARGS__)
#define bus_write_region_4(...) M9K_BY_RESOURCE(write_region_4, __VA_ARGS__)
#define bus_set_region_1(...)	M9K_BY_RESOURCE(set_region_1, __VA_ARGS__)
#define bus_set_region_2(...)	M9K_BY_RESOURCE(set_region_2, __VA_ARGS__)
#define bus_set_region_4(...)	M9K_BY_RESOURCE(set_region_4, __VA_ARGS__)

#endif
