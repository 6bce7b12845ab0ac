/*
 * What the files of OpenBSD's machine share.  A tree without the PCI headers
 * has no machine, and they are then empty.
 */
#ifndef DIALECT_OPENBSD_MACHINE_MACHINE_H
#define DIALECT_OPENBSD_MACHINE_MACHINE_H

#include "dialect/openbsd/openbsd.h"

#if HAS_MACHINE
#include <sys/device.h>
#include <sys/malloc.h>
#include <sys/proc.h>

#include <dev/pci/pcivar.h>

#include "dialect/common/machine/machine.h"

/* Interfaces and nodes beyond these are not used, and a warning says so. */
#define MAX_INTERFACES 16
#define MAX_NODES      8

struct interfaces {
	unsigned count;
	unsigned indexes[MAX_INTERFACES];
};

struct node {
	const char *open; /* the name of its open function */
	dev_t number;
	bool is_closed;
};

/* A driver that is plugged in: this lies in m9e_device_data(). */
struct plug {
	struct m9_device *device;
	const struct m9e_driver *driver;
	struct device *softc; /* NULL for a pseudo-device */
	struct interfaces attached, cloned;
	const void *cloners, *older_cloners; /* its own lie between these */
	struct node nodes[MAX_NODES];	     /* those that are open */
	unsigned node_count;
	bool is_suspended; /* it accepted DVACT_SUSPEND */
};

/* What the calling thread is in the middle of. */
enum autoconf_phase {
	AUTOCONF_IDLE,
	AUTOCONF_ATTACHING,
	AUTOCONF_DETACHING
};

/* autoconf.c */
enum autoconf_phase autoconf_set_phase(enum autoconf_phase); /* the old one */
void autoconf_check_phase(enum autoconf_phase, const char *op, m9e_site);
struct cfdata *autoconf_entry(
    const struct cfattach *, struct cfdriver *, const char *name);
struct device *autoconf_pci_bus(void);
struct device *autoconf_make(struct device *parent, struct cfdata *, m9e_site);
struct device *autoconf_blank_phy(struct device *parent, m9e_site);
bool autoconf_serves_child(const struct device *); /* other than a PHY */
int autoconf_detach(struct device *, int flags, m9e_site);
void autoconf_reset(void);

/* hooks.c */
void hooks_run_deferred(const struct device *parent);
void hooks_run_mountroot(void);
void hooks_reset(void);

/* node.c */
void nodes_list(void);
bool nodes_are_in_use(int unit); /* from their opening to their closing */
void nodes_open(struct plug *);
void nodes_reset(void);
void nodes_close(struct plug *);
void nodes_finish(struct plug *); /* use them again first */

/* pci.c */
void describe_device(struct m9_device *, struct pci_attach_args *);

/* intr.c: the device may be NULL, for the latest. */
void *establish_handler(
    struct m9_device *, int level, int (*)(void *), void *, m9e_site);

/* bus_space.c */
int space_map(bus_space_tag_t, bus_addr_t, bus_size_t, int flags,
    bus_space_handle_t *, m9e_site);
void space_unmap(bus_space_tag_t, bus_space_handle_t, const char *op, m9e_site);

/* bus_dma.c: a load begins, adds each buffer, and ends with the first error. */
int dmamap_begin(bus_dmamap_t, bus_size_t, int flags, const char *op, m9e_site);
int dmamap_add(bus_dmamap_t, const void *, size_t, const char *op, m9e_site);
int dmamap_end(bus_dmamap_t, bus_size_t, int error);

/* sensors.c */
void sensors_reset(void);
void sensors_pause(m9e_site);
void sensors_restart(void);

#if HAS_NETWORK
/* tree/mbuf.c */
int dmamap_load_mbuf(bus_dma_tag_t, bus_dmamap_t, struct mbuf *, int);

/* tree/network.c: what fn attaches to the network becomes the plug's. */
void network_watch(struct plug *, void (*fn)(void *));
void network_open(struct plug *);
void network_close(struct plug *);
#else
#define network_watch(plug, fn) (fn)(plug)
#define network_open(plug)	((void)0)
#define network_close(plug)	((void)0)
#endif

#endif
#endif
