/* Configuration space: the header, the BARs and the capabilities. */
#include <string.h>

#include "host/giant.h"
#include "machine/device.h"
#include "thread/thread.h"

enum header {
	HEADER_ID = 0x00,
	HEADER_COMMAND = 0x04,
	HEADER_STATUS = 0x06,
	HEADER_CLASS = 0x08,
	HEADER_CACHE_LINE = 0x0c,
	HEADER_LATENCY = 0x0d,
	HEADER_BARS = 0x10,
	HEADER_SUBSYSTEM = 0x2c,
	HEADER_CAPABILITIES = 0x34,
	HEADER_LINE = 0x3c,
	HEADER_PIN = 0x3d,
	HEADER_END = 0x40
};

#define COMMAND_ENABLES	    0x0007 /* I/O, memory and bus mastering */
#define STATUS_CAPABILITIES 0x0010

#define BAR_IO 0x1
#define BAR_64 0x4

/* A BAR has an address of its own, whichever space it turns out to be in. */
#define MEMORY_BASE UINT64_C(0x80000000)
#define IO_BASE	    0x1000

#define MSIX_TABLE_OFFSET 0x80000 /* in the first BAR */

/* Drivers keep their own registers from 0x40 up, so these lie at the end. */
static unsigned
capability_offset(const struct description *d, size_t index)
{
	unsigned offset = 0x100;

	for (size_t i = 0; i <= index; i++)
		offset -=
		    d->capabilities[i] == CAPABILITY_EXPRESS ? 0x3c : 0x10;
	return offset;
}

static size_t
capability_count(const struct description *d)
{
	return strnlen((const char *)d->capabilities, CAPABILITIES_MAX);
}

static void
put(struct m9_device *d, unsigned offset, unsigned width, uint32_t value)
{
	memcpy(&d->config[offset], &value, width);
}

static void
put_capability(struct m9_device *d, unsigned at, enum capability id)
{
	switch (id) {
	case CAPABILITY_POWER:
		put(d, at + 2, 2, 0x0003); /* its version */
		break;
	case CAPABILITY_MSI:
		put(d, at + 2, 2, 0x0080); /* one vector, at a 64-bit address */
		break;
	case CAPABILITY_EXPRESS:
		put(d, at + 2, 2, 0x0002);    /* version 2, an endpoint */
		put(d, at + 0x0c, 4, 0x0011); /* one lane at 2.5 GT/s */
		put(d, at + 0x12, 2, 0x0011);
		break;
	case CAPABILITY_MSIX:
		put(d, at + 2, 2, M9E_MSIX_VECTORS - 1);
		put(d, at + 4, 4, MSIX_TABLE_OFFSET);
		put(d, at + 8, 4, MSIX_TABLE_OFFSET + 16 * M9E_MSIX_VECTORS);
		break;
	}
}

void
config_power_on(struct m9_device *d)
{
	const struct description *given = &d->description;
	const uint8_t *id = given->identity.bytes;
	unsigned link = HEADER_CAPABILITIES;

	memset(d->config, 0, sizeof(d->config));
	memcpy(&d->config[HEADER_ID], &id[ID_VENDOR], 4);
	memcpy(&d->config[HEADER_CLASS], &id[ID_REVISION], 4);
	memcpy(&d->config[HEADER_SUBSYSTEM], &id[ID_SUBVENDOR], 4);
	put(d, HEADER_COMMAND, 2, COMMAND_ENABLES);
	d->config[HEADER_CACHE_LINE] = 16;
	d->config[HEADER_LATENCY] = 64;
	d->config[HEADER_LINE] = 11;
	d->config[HEADER_PIN] = 1;
	for (size_t i = 0; i < capability_count(given); i++) {
		const unsigned at = capability_offset(given, i);

		put(d, HEADER_STATUS, 2, STATUS_CAPABILITIES);
		d->config[link] = (uint8_t)at;
		d->config[at] = given->capabilities[i];
		put_capability(d, at, given->capabilities[i]);
		link = at + 1;
	}
}

unsigned
m9e_pci_capability(struct m9_device *d, unsigned id)
{
	unsigned offset = 0;

	if (d == NULL)
		return 0;
	giant_enter();
	for (size_t i = 0; i < capability_count(&d->description); i++)
		if (d->description.capabilities[i] == id)
			offset = capability_offset(&d->description, i);
	if (offset == 0)
		d->wants.capability = id;
	giant_leave();
	return offset;
}

static struct m9e_bar
bar_in(const struct m9_device *d, unsigned index, enum m9e_space space)
{
	const uint64_t size = d->description.bars[index].size;
	const uint64_t nth = d->slot - 1;

	if (space == M9E_IO_SPACE)
		return (struct m9e_bar){ space,
			IO_BASE +
			    (nth * M9E_BARS + index) * 2 * DEFAULT_IO_SIZE,
			size != 0 ? size : DEFAULT_IO_SIZE };
	return (struct m9e_bar){ space,
		MEMORY_BASE + index * WINDOW_SIZE +
		    nth * (WINDOW_SIZE / DEVICES_MAX),
		size != 0 ? size : DEFAULT_MEMORY_SIZE };
}

bool
m9e_pci_has_bar(const struct m9_device *d, unsigned index)
{
	return d != NULL && index < M9E_BARS &&
	    d->description.bars[index].space != M9E_ABSENT;
}

struct m9e_bar
m9e_pci_bar(struct m9_device *d, unsigned index, enum m9e_space wanted)
{
	struct m9e_bar bar = { 0 };

	if (!m9e_pci_has_bar(d, index))
		return bar;
	giant_enter();
	d->wants.bars |= 1U << index;
	if (d->spaces[index] == M9E_ANY_SPACE) {
		d->spaces[index] =
		    wanted != M9E_ANY_SPACE ? wanted : M9E_MEMORY_SPACE;
		d->wants.untyped_bars |= (unsigned)(wanted == M9E_ANY_SPACE)
		    << index;
	}
	bar = bar_in(d, index, d->spaces[index]);
	giant_leave();
	return bar;
}

/* A BAR of unknown size reaches as far as the next one. */
bool
bar_find(enum m9e_space space, uint64_t address, struct m9_device **device,
    unsigned *index, struct m9e_bar *found)
{
	const uint64_t reach = space == M9E_IO_SPACE ?
	    2 * DEFAULT_IO_SIZE :
	    WINDOW_SIZE / DEVICES_MAX;
	struct m9_device *d;

	*device = NULL;
	for (unsigned slot = 1; (d = m9e_device_in_slot(slot)) != NULL; slot++)
		for (unsigned i = 0; i < M9E_BARS; i++) {
			const struct m9e_bar bar = bar_in(d, i, space);

			if (!m9e_pci_has_bar(d, i) ||
			    (address - bar.address >= reach &&
				address - bar.address >= bar.size))
				continue;
			*device = d;
			*index = i;
			*found = bar;
		}
	return *device != NULL;
}

/* The cell holds all ones while the BAR is being sized. */
static uint32_t
bar_value(struct m9_device *d, unsigned index)
{
	static const uint32_t types[] = {
		[M9E_MEMORY64_SPACE] = BAR_64, [M9E_IO_SPACE] = BAR_IO
	};
	const bool sizing = d->config[HEADER_BARS + 4 * index + 3] == 0xff;
	struct m9e_bar bar;

	if (index != 0 && d->spaces[index - 1] == M9E_MEMORY64_SPACE &&
	    d->spaces[index] == M9E_ANY_SPACE)
		return sizing ? UINT32_MAX : 0;
	bar = m9e_pci_bar(d, index, M9E_ANY_SPACE);
	return (uint32_t)(sizing ? -bar.size : bar.address) | types[bar.space];
}

static bool
is_standard(const struct m9_device *d, unsigned offset)
{
	const size_t count = capability_count(&d->description);

	return offset < HEADER_END || offset >= 0x100 ||
	    (count != 0 &&
		offset >= capability_offset(&d->description, count - 1));
}

static bool
is_writable(const struct m9_device *d, unsigned offset)
{
	for (size_t i = 0; i < capability_count(&d->description); i++)
		if (offset - capability_offset(&d->description, i) < 2)
			return false;
	return offset >= HEADER_END || offset - HEADER_COMMAND < 2 ||
	    offset - HEADER_CACHE_LINE < 2 ||
	    offset - HEADER_BARS < 4 * M9E_BARS || offset == HEADER_LINE;
}

static bool
exists(const struct m9_device *d, unsigned offset, unsigned width)
{
	return d != NULL && width - 1 < 4 && offset <= CONFIG_SIZE - width;
}

uint32_t
m9e_pci_read(
    struct m9_device *d, unsigned offset, unsigned width, m9e_site site)
{
	struct access a = { d, BANK_CONFIG, offset, width, NULL, false, site };
	uint32_t value;

	if (!exists(d, offset, width))
		return width - 1 < 4 ? (uint32_t)width_mask(width) : UINT32_MAX;
	thread_enter();
	a.fixed = is_standard(d, offset);
	a.cell = &d->config[offset];
	if (offset - HEADER_BARS < 4 * M9E_BARS) {
		value = bar_value(d, (offset - HEADER_BARS) / 4) >>
		    (offset % 4 * 8);
		a.cell = &value;
	}
	value = (uint32_t)register_read(&a);
	giant_leave();
	return value;
}

void
m9e_pci_write(struct m9_device *d, unsigned offset, unsigned width,
    uint32_t value, m9e_site site)
{
	const struct access a = { d, BANK_CONFIG, offset, width, NULL, false,
		site };

	if (!exists(d, offset, width))
		return;
	thread_enter();
	value = (uint32_t)register_hook_write(&a, value);
	for (unsigned i = 0; i < width; i++)
		if (is_writable(d, offset + i))
			d->config[offset + i] = (uint8_t)(value >> (8 * i));
	giant_leave();
}
