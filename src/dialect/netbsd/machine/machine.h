/*
 * What the files of NetBSD's machine share.  A tree without the PCI headers has
 * no machine, and they are then empty.  The lists that autoconfiguration keeps
 * are guarded by m9e_enter(), which is never held while a driver runs.
 */
#ifndef DIALECT_NETBSD_MACHINE_MACHINE_H
#define DIALECT_NETBSD_MACHINE_MACHINE_H

#include "dialect/netbsd/release.h"

#if HAS_MACHINE
#include <sys/bus.h>
#include <sys/conf.h>
#include <sys/device.h>
#ifdef DEVICE_IS_OPAQUE
#include <sys/device_impl.h>
#endif
#include <sys/proc.h>

#include <dev/pci/pcivar.h>

#include "dialect/common/machine/machine.h"
#include "dialect/netbsd/locks/lockdebug.h"

#define LOCATORS 8

/* Nodes beyond these are not opened, and a warning says so. */
#define MAX_NODES 8

/* A parent may take its child for the softc of a bus, and finds zeroes. */
#define BLANK_SIZE 16384

struct node {
	const struct cdevsw *entries;
	dev_t number;
	struct file *file; /* if opening it made a clone */
	bool is_closed;
};

/* Sets of interfaces have a bit for each index. */
typedef uint64_t interfaces;

/* A driver that is plugged in: this lies in m9e_device_data(). */
struct plug {
	struct m9_device *device;
	const struct m9e_driver *driver; /* only until attach returns */
	device_t self;			 /* NULL for a pseudo-device */
	const char *module;		 /* a pseudo-device's, or NULL */
	interfaces attached, cloned;
	int cloners;		      /* how many of the newest are its own */
	struct node nodes[MAX_NODES]; /* those that are open */
	unsigned node_count;
};

/* registry.c: something of the driver's that the kernel has on a list. */
struct registration {
	TAILQ_ENTRY(registration) entry;
	const struct m9e_resource_spec *spec;
	const void *object;
	void (*function)(void);
	int number;
};

struct registration *registration_add(
    const struct m9e_resource_spec *, const void *object, m9e_site);
void registration_end(struct registration *, const char *op, m9e_site);

/* The one after this, or with NULL the first.  A NULL object is any. */
struct registration *registration_next(const struct m9e_resource_spec *,
    const void *object, const struct registration *);

/* For lists that a second insertion, or a removal too many, would corrupt. */
void register_once(
    const struct m9e_resource_spec *, const void *, const char *op, m9e_site);
void unregister_once(
    const struct m9e_resource_spec *, const void *, const char *op, m9e_site);
void registry_reset(void);

/* tables.c: what config(1) would have generated. */
cfdata_t table_entry(const struct cfattach *, cfdriver_t, const char *name);
bool table_resolve(cfdata_t, cfdriver_t *, cfattach_t *);

/* A free unit that this entry may have, which is then the device's; or -1. */
int table_take_unit(cfdriver_t, cfdata_t, device_t);
void tables_name_drivers(void);
void tables_reset(void);

/* autoconf.c */
device_t autoconf_pci_bus(void);
device_t autoconf_make(device_t parent, cfdata_t, const int *locs, m9e_site);
int autoconf_detach(device_t, int flags, m9e_site);

/* The attached devices in turn, oldest first, starting from NULL. */
device_t autoconf_next(device_t);
bool autoconf_is_within(device_t, device_t ancestor);

/* Has it a child that does something by itself?  A PHY does not. */
bool autoconf_serves_child(device_t);
void autoconf_reset(void);

/* hooks.c */
void hooks_begin_boot(void);
void hooks_run_deferred(device_t parent);
void hooks_finish_boot(void);
void hooks_forget(device_t);
void hooks_reset(void);

/* pmf.c: as the whole system does it. */
void pmf_sleep(device_t);
void pmf_wake(device_t);

/* node.c */
void nodes_open(struct plug *);
void nodes_reset(void);
void nodes_close(struct plug *);
void nodes_finish(struct plug *); /* use them again first */

/* pci.c */
void describe_device(struct m9_device *, struct pci_attach_args *);

/* bus_space.c */
extern struct bus_space_tag io_space, memory_space;
int space_map(bus_space_tag_t, bus_addr_t, bus_size_t, int flags,
    bus_space_handle_t *, m9e_site);

/* bus_dma.c: a load begins, adds each buffer, and ends with the first error. */
bus_dma_tag_t dma_tag(bool wide);
int dmamap_begin(bus_dmamap_t, bus_size_t, int flags, const char *op, m9e_site);
int dmamap_add(bus_dmamap_t, const void *, size_t, const char *op, m9e_site);
int dmamap_end(bus_dmamap_t, int error);

/* sysmon.c and sysctl.c: reading is what envstat(8) and "sysctl -a" do. */
void sensors_read(void);
void sysctls_set_up(void);
void sysctls_read(void);
void sysctls_reset(void);

#if HAS_NETWORK
/* tree/network.c: what fn attaches to the network becomes the plug's. */
void network_watch(struct plug *, void (*fn)(void *));
void network_finish_boot(void);
void network_reset(void);
void network_open(struct plug *);
void network_close(struct plug *);
#else
#define network_watch(plug, fn) (fn)(plug)
#define network_open(plug)	((void)0)
#define network_close(plug)	((void)0)
#endif

#if HAS_FILES
/* file.c: the clone that the last open made, or NULL. */
struct file *file_take_clone(void);
void file_use(struct file *, struct uio *write, struct uio *read);
void file_close(struct file *);
#else
#define file_take_clone() NULL
#define file_use(...)	  ((void)0)
#define file_close(file)  ((void)0)
#endif

#endif
#endif
