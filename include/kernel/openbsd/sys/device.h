/*
 * What a driver declares for autoconf(9).  Nothing attaches by itself: the test
 * allocates the softc and calls ca_attach.
 */
#ifndef M9_KERNEL_SYS_DEVICE_H
#define M9_KERNEL_SYS_DEVICE_H

#include <sys/types.h>
#include <sys/queue.h>

#define DVF_ACTIVE 0x0001

#define DVACT_DEACTIVATE 1
#define DVACT_QUIESCE	 2
#define DVACT_SUSPEND	 3
#define DVACT_RESUME	 4
#define DVACT_WAKEUP	 5
#define DVACT_POWERDOWN	 6

#define DETACH_FORCE 0x01
#define DETACH_QUIET 0x02

enum devclass {
	DV_DULL,
	DV_CPU,
	DV_DISK,
	DV_IFNET,
	DV_TAPE,
	DV_TTY
};

struct device {
	enum devclass dv_class;
	int dv_unit;
	char dv_xname[16];
	struct device *dv_parent;
	int dv_flags;
};

struct cfattach {
	size_t ca_devsize;
	int (*ca_match)(struct device *, void *, void *);
	void (*ca_attach)(struct device *, struct device *, void *);
	int (*ca_detach)(struct device *, int);
	int (*ca_activate)(struct device *, int);
};

struct cfdriver {
	void **cd_devs;
	const char *cd_name;
	enum devclass cd_class;
	int cd_mode;
	int cd_ndevs;
};

#endif
