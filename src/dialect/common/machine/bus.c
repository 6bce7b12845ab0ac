/* PCI tags and BARs, and copying registers. */
#include "dialect/common/machine/machine.h"

#include <sys/errno.h>

/* A tree that has been cut down may lack these. */
#ifndef ENOENT
#define ENOENT 2
#endif
#ifndef EINVAL
#define EINVAL 22
#endif

#define TAG_ENABLE	  0x80000000U
#define TAG_BUS(tag)	  ((tag) >> 16 & 0xff)
#define TAG_SLOT(tag)	  ((tag) >> 11 & 0x1f)
#define TAG_FUNCTION(tag) ((tag) >> 8 & 0x7)

#define FIRST_BAR	0x10
#define BAR_IS_IO	0x1U
#define BAR_MEMORY_TYPE 0x6U
#define BAR_MEMORY64	0x4U

uint32_t
tag_make(int bus, int slot, int function, m9e_site site)
{
	if (bus >= 256 || slot >= PCI_SLOTS || function >= 8)
		m9e_panic(site, "pci_make_tag: bad request");
	return TAG_ENABLE | (uint32_t)(bus << 16 | slot << 11 | function << 8);
}

void
tag_split(uint32_t tag, int *bus, int *slot, int *function)
{
	if (bus != NULL)
		*bus = (int)TAG_BUS(tag);
	if (slot != NULL)
		*slot = (int)TAG_SLOT(tag);
	if (function != NULL)
		*function = (int)TAG_FUNCTION(tag);
}

struct m9_device *
tag_device(uint32_t tag)
{
	return TAG_BUS(tag) == 0 && TAG_FUNCTION(tag) == 0 ?
	    m9e_device_in_slot(TAG_SLOT(tag)) :
	    NULL;
}

int
tag_capability(uint32_t tag, int id)
{
	struct m9_device *device = tag_device(tag);

	return device != NULL ? (int)m9e_pci_capability(device, (unsigned)id) :
				0;
}

bool
tag_has_bar(uint32_t tag, int reg)
{
	return reg >= FIRST_BAR &&
	    m9e_pci_has_bar(tag_device(tag), (unsigned)(reg - FIRST_BAR) / 4);
}

uint32_t
tag_bar_type(uint32_t tag, int reg, m9e_site site)
{
	const uint32_t bar =
	    m9e_pci_read(tag_device(tag), (unsigned)reg, 4, site);

	return (bar & BAR_IS_IO) != 0 ? BAR_IS_IO : bar & BAR_MEMORY_TYPE;
}

int
tag_find_bar(
    uint32_t tag, int reg, uint32_t type, struct m9e_bar *bar, m9e_site site)
{
	const bool io = (type & BAR_IS_IO) != 0;
	enum m9e_space wanted = io ? M9E_IO_SPACE : M9E_MEMORY_SPACE;

	if (reg < FIRST_BAR || (reg & 3) != 0)
		m9e_panic(site, "pci_%s_find: bad request", io ? "io" : "mem");
	if (!tag_has_bar(tag, reg))
		return ENOENT;
	if (!io && (type & BAR_MEMORY_TYPE) == BAR_MEMORY64)
		wanted = M9E_MEMORY64_SPACE;
	*bar = m9e_pci_bar(
	    tag_device(tag), (unsigned)(reg - FIRST_BAR) / 4, wanted);
	if (io != (bar->space == M9E_IO_SPACE))
		return EINVAL;
	return bar->size != 0 ? 0 : ENOENT;
}

void
copy_items(const struct m9e_transfer *from, uintptr_t to, uint64_t to_offset,
    m9e_site site)
{
	const bool backwards = from->handle + from->offset < to + to_offset;

	for (size_t i = 0; i < from->count; i++) {
		const size_t at =
		    (backwards ? from->count - 1 - i : i) * from->step;

		m9e_bus_write(to, to_offset + at, from->width,
		    m9e_bus_read(
			from->handle, from->offset + at, from->width, site),
		    site);
	}
}
