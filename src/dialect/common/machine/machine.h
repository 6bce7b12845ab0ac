/* What the machines of NetBSD and OpenBSD share.  It needs no bus headers. */
#ifndef DIALECT_COMMON_MACHINE_MACHINE_H
#define DIALECT_COMMON_MACHINE_MACHINE_H

#include "dialect/common/layer.h"

#include "engine/autoconf.h"

#define NAME_SIZE 64

/* drivers.c.  A child's parent is a driver's name, or an attribute's. */
bool drivers_find(size_t index, struct m9e_driver *);
bool drivers_find_child(const char *parent, size_t index, struct m9e_driver *);
void *drivers_cfdriver(const char *device);
bool name_ends_with(const char *name, const char *suffix);

/* The name without its suffix, in storage that is never freed. */
const char *name_stem(const char *name, const char *suffix);

/* bus.c.  A tag is amd64's: an address for the configuration port. */
#define PCI_SLOTS 32

uint32_t tag_make(int bus, int slot, int function, m9e_site);
void tag_split(uint32_t tag, int *bus, int *slot, int *function);
struct m9_device *tag_device(uint32_t tag); /* or NULL */

/* Where a capability is, or 0. */
int tag_capability(uint32_t tag, int id);

/* Is there such a BAR?  Its type is as pci_mapreg_type() gives it. */
bool tag_has_bar(uint32_t tag, int reg);
uint32_t tag_bar_type(uint32_t tag, int reg, m9e_site);

/* 0, ENOENT, or EINVAL if it is not of the space that the type asks for. */
int tag_find_bar(
    uint32_t tag, int reg, uint32_t type, struct m9e_bar *, m9e_site);

/* Copy registers to others, which they may overlap. */
void copy_items(const struct m9e_transfer *from, uintptr_t to,
    uint64_t to_offset, m9e_site);

#endif
