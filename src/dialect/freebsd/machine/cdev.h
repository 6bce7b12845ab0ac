/* A device node, as cdev.c shares it with devfs.c. */
#ifndef DIALECT_FREEBSD_MACHINE_CDEV_H
#define DIALECT_FREEBSD_MACHINE_CDEV_H

#include "dialect/freebsd/machine/newbus.h"

#if defined(HAS_NEWBUS) && __has_include(<sys/conf.h>)
#define HAS_CDEV

#include <sys/conf.h>

struct node {
	struct cdev cdev; /* first */
	TAILQ_ENTRY(node) link;
	struct node *parent;	  /* it goes when this does; or NULL */
	struct clonedevs *clones; /* that it is one of, or NULL */
	unsigned threads;	  /* that are in its methods */
	bool is_open;
	bool was_tried;
	bool is_draining;
	bool is_destroyed; /* and waits for dev_rel() */
	void *private;	   /* devfs_set_cdevpriv()'s, for the one open file */
	void (*destructor)(void *);
};

/* Changed under m9e_enter(). */
extern TAILQ_HEAD(node_list, node) device_nodes;

/* Wait for other threads to leave its methods, and let no more in. */
void node_drain(struct node *, m9e_site);

/* The node's file is gone, so what the driver kept for it goes too. */
void node_forget_file(struct node *);

#endif
#endif
