/*
 * How a register answers.  It acts as RAM, unless the device's description or a
 * test's hook says otherwise, or the driver polls it.  Call with giant held.
 */
#ifndef MACHINE_REGISTERS_H
#define MACHINE_REGISTERS_H

#include <bsd/sys/tree.h>

#include "machine/description.h"

struct registers {
	RB_HEAD(register_tree, register_state) tree;
	uint64_t reads;
	uint64_t writes;
	uint32_t posted;   /* the last value written that may be an address */
	uint64_t delivery; /* of the interrupt being handled, or 0 */
};

struct access {
	struct m9_device *device;
	enum bank bank;
	uint64_t offset;
	unsigned width;
	void *cell; /* the RAM behind it */
	bool fixed; /* the PCI standard says what it holds */
	m9e_site site;
};

uint64_t register_read(const struct access *);
void register_write(const struct access *, uint64_t value);

/* Let the test's hook see a write, and return the value that is to be stored.
 */
uint64_t register_hook_write(const struct access *, uint64_t value);

void registers_forget(struct registers *);

/* Told of each read, and of how many this register has had. */
extern void (*register_observer)(
    const struct access *, uint64_t nth, uint64_t value);

static inline uint64_t
width_mask(unsigned width)
{
	return width < 8 ? ((uint64_t)1 << (8 * width)) - 1 : UINT64_MAX;
}

#endif
