/* A PCI device.  All of it is [G]; call these with giant held. */
#ifndef MACHINE_DEVICE_H
#define MACHINE_DEVICE_H

#include "machine/description.h"
#include "machine/registers.h"

#define DEVICES_MAX 16

struct register_hook {
	enum bank bank;
	uint64_t offset;
	void (*call)(struct m9_register_access *, void *);
	void *arg;
};

struct m9_device {
	unsigned slot;
	struct description description;
	enum m9e_space spaces[M9E_BARS]; /* as far as they are settled */
	struct wants wants;
	uint8_t config[CONFIG_SIZE];
	struct registers registers;
	struct register_hook *hooks;
	size_t hook_count;
	void *softc;   /* while a driver has it */
	uint64_t mark; /* origin_serial, as its latest attach began */
	bool plugged;
	_Alignas(16) char data[M9E_DEVICE_DATA];
};

struct m9_device *device_new(const struct description *, m9e_site);

/* The one being attached, or else the last made; NULL if there is none. */
extern struct m9_device *device_latest;

/* Put its registers as they were when it was made. */
void device_power_on(struct m9_device *);

/* Panic unless a test's argument is a device. */
void device_require(const struct m9_device *, const char *op, m9e_site);

/* In pci.c. */
void config_power_on(struct m9_device *);

/* The BAR that holds a bus address, or false. */
bool bar_find(enum m9e_space, uint64_t address, struct m9_device **,
    unsigned *index, struct m9e_bar *);

#endif
