/*
 * What the files of the machine share.  As in the kernel, Giant guards the tree
 * of devices, and each step of a driver's life is taken under it.
 */
#ifndef DIALECT_FREEBSD_MACHINE_NEWBUS_H
#define DIALECT_FREEBSD_MACHINE_NEWBUS_H

#include "dialect/freebsd/freebsd.h"

#include "engine/autoconf.h"

/* A copy of a tree may lack these, and then has no machine or no PCI bus. */
#if __has_include(<bus_if.h>) && __has_include(<device_if.h>) && \
    __has_include(<sys/kobj.h>) && __has_include(<sys/rman.h>) && \
    __has_include(<sys/sysctl.h>) && !defined(M9_NO_MACHINE)
#define HAS_NEWBUS
#if __has_include(<pci_if.h>) && __has_include(<dev/pci/pcireg.h>)
#define HAS_PCI
#endif

#include <sys/bus.h>
#include <sys/module.h>
#include <sys/rman.h>
#include <sys/sysctl.h>

#include <machine/bus.h>
#include <machine/resource.h>

#ifdef M9_KERNEL_TREE
/* Releases differ in the tag of the structure, so it has one of ours. */
typedef struct m9k_device *m9k_device_t;
#define device_t m9k_device_t

/* Weak, so that a method which no driver names needs no file of the tree. */
#define DESCRIPTOR(method) \
	extern struct kobjop_desc m9k_##method##_desc __attribute__((weak))
#define DESC(method) (&m9k_##method##_desc)
#else
#define DESCRIPTOR(method) struct m9k_ident
#define DESC(method)	   (&method##_desc)
#endif

#define METHOD(method, function)                                   \
	{                                                          \
		DESC(method), (kobjop_t)(void (*)(void))(function) \
	}

/* A device's method, of the type of the variable; NULL if it has none. */
#define METHOD_OF(variable, dev, method) \
	(__typeof__(variable))method_find((dev)->ops->cls, DESC(method))

#define DESCRIPTION_SIZE 128
#define CLASS_NAME_SIZE	 32

struct m9k_device {
	kobj_ops_t ops; /* first, since a device is a kobj */
	device_t parent;
	TAILQ_HEAD(device_list, m9k_device) children;
	TAILQ_ENTRY(m9k_device) sibling;
	LIST_ENTRY(m9k_device) classmate;
	driver_t *driver;
	devclass_t devclass;
	int unit;
	u_int order;
	u_int busy;
	uint32_t flags;
	device_state_t state;
	bool has_fixed_class, has_any_unit, has_foreign_softc;
	bool is_disabled, is_quiet;
	void *softc;
	void *ivars;
	const char *description;
	struct pci_function *function; /* of a child of the PCI bus */
	struct sysctl_ctx_list sysctl_context;
	struct sysctl_oid sysctl_node;
	void *sysctl_children;
	char nameunit[CLASS_NAME_SIZE + 12];
	char description_copy[DESCRIPTION_SIZE];
};

struct devclass {
	char name[CLASS_NAME_SIZE];
	LIST_HEAD(, m9k_device) devices;
};

struct resource_i {
	struct resource visible;
	TAILQ_ENTRY(resource_i) link; /* on a manager's list */
	struct rman *manager;	      /* NULL if it is the PCI bus's */
	device_t owner;
	u_long start, end;
	void *virtual;
	int type, rid;
	u_int flags;
	int handlers;	   /* that are set up on an IRQ */
	bool is_exclusive; /* its handler allows no second */
	bool has_thread;   /* it has had a handler that is not a filter */
};

/* The arguments of bus_alloc_resource(). */
struct request {
	device_t child;
	int type;
	int *rid;
	u_long start, end, count;
	u_int flags;
};

/* Those of bus_release_resource() and its kin.  15 passes only the resource. */
struct claim {
	device_t child;
	int type, rid;
	struct resource *r;
};

struct claim claim_of(device_t child, struct resource *, m9e_site);

#ifdef RESOURCE_KNOWS_ITS_TYPE
#define CLAIM_PARAMETERS   struct resource *r
#define CLAIM(child)	   ((struct claim[]){ claim_of(child, r, M9E_CALLER) })
#define CLAIM_ARGUMENTS(c) (c)->r
#else
#define CLAIM_PARAMETERS   int type, int rid, struct resource *r
#define CLAIM(child)	   (&(struct claim){ child, type, rid, r })
#define CLAIM_ARGUMENTS(c) (c)->type, (c)->rid, (c)->r
#endif

/* Those of bus_setup_intr(). */
struct interrupt {
	device_t child;
	struct resource *irq;
	int flags;
	driver_filter_t *filter;
	driver_intr_t *handler;
	void *arg;
	void **cookie;
};

/* kobj.c */
kobj_ops_t ops_of(kobj_class_t);
void (*method_find(kobj_class_t, kobjop_desc_t))(void);

/* devclass.c */
devclass_t class_named(const char *name, m9e_site);
device_t class_member(devclass_t, int unit);
int class_join(devclass_t, device_t);
void class_leave(device_t);
void classes_reset(void);

/* The drivers under test that were loaded for a bus; NULL past the last. */
driver_t *driver_on(devclass_t bus, size_t index);

/* A module's data if it is a DRIVER_MODULE, or else NULL. */
const struct driver_module_data *module_driver(const moduledata_t *);

/* device.c */
void device_prepare(device_t, device_t parent, const char *name, int unit);
void device_use(device_t, m9e_site);
device_t child_add(device_t, u_int order, const char *name, int unit, m9e_site);
int child_delete(device_t, m9e_site);

/* Delete a device's children as they stand, without calling their drivers. */
void children_discard(device_t, m9e_site);

/* attach.c.  Those that return an int return an errno. */
void driver_assign(device_t, driver_t *, m9e_site);
int driver_probe(device_t, driver_t *, m9e_site);
int driver_attach(device_t, m9e_site);
int driver_detach(device_t, m9e_site);
int driver_suspend(device_t);
int driver_resume(device_t);
bool driver_can_detach(device_t);
void children_attach(device_t, m9e_site);

/* The driver's attach or detach, as the site of what the kernel does for it. */
m9e_site driver_site(const driver_t *, bool at_detach, m9e_site otherwise);

/* resource.c: ask a bus, which may be a driver's. */
struct resource *bus_allocate(device_t bus, const struct request *, m9e_site);
int bus_release(device_t bus, const struct claim *, m9e_site);
int bus_set_active(const struct claim *, bool is_active);

/* For a bus_generic_*() method: the line that made the request, or caller. */
m9e_site request_site(m9e_site caller);
void requests_reset(void);

/* resource_list.c: 9 panics at a second request for a rid, and 13 prints. */
void refuse_busy_entry(device_t bus, const struct request *, m9e_site);

/* pci.c: the bus, which is the parent of every device that is plugged in. */
device_t pci_bus(void);
device_t pci_plug(struct m9_device *, m9e_site);
void pci_unplug(device_t, m9e_site);
void pci_reset(void);

/* pci_resource.c */
struct resource *pci_allocate(const struct request *, m9e_site);
int pci_release(const struct claim *, m9e_site);
int pci_place(
    device_t, int type, int rid, u_long start, u_long count, m9e_site);
int pci_locate(device_t, int type, int rid, u_long *start, u_long *count);

/* interrupt.c */
int interrupt_establish(const struct interrupt *, m9e_site);
int interrupt_disestablish(struct resource *, void *cookie, m9e_site);

/* hook.c */
void hooks_run(void);
void hooks_reset(void);

/* sysctl.c */
void sysctl_node_prepare(struct sysctl_oid *, void **children);
void sysctl_context_free(struct sysctl_ctx_list *, m9e_site);
void sysctls_reset(void);
void sysctls_use(void); /* with the bundled headers only */

#ifndef M9_KERNEL_TREE
/* sysctl_handlers.c: SYSCTL_OUT() on behalf of an entry point's caller. */
int request_out(struct sysctl_req *, const void *, size_t, m9e_site);
#endif

/* cdev.c: open and use every node, and close them. */
void nodes_open(void);
void nodes_close(void);
void nodes_finish(void); /* use them again first */
void nodes_reset(void);

/* tree/ifnet.c: likewise for interfaces and cloners that come after a watch. */
void interfaces_watch(void);
void interfaces_open(void);
void interfaces_close(void);
void interfaces_reset(void);

#endif
#endif
