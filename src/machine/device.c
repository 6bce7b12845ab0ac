#include <stdlib.h>
#include <string.h>

#include "host/giant.h"
#include "host/memory.h"
#include "machine/device.h"
#include "machine/interrupt.h"
#include "machine/machine.h"
#include "machine/mapping.h"
#include "machine/window.h"

#define FIRST_SLOT 1 /* slot 0 is a host bridge's on a real machine */

struct m9_device *device_latest;

static struct m9_device *devices[DEVICES_MAX]; /* [G] */
static unsigned count;			       /* [G] */

void
device_power_on(struct m9_device *d)
{
	registers_forget(&d->registers);
	windows_clear(d);
	config_power_on(d);
}

struct m9_device *
device_new(const struct description *description, m9e_site site)
{
	struct m9_device *d;

	if (count == DEVICES_MAX)
		m9e_panic(site, "the machine has %d slots, and all are in use",
		    DEVICES_MAX);
	d = devices[count] = host_zalloc(sizeof(*d));
	d->slot = FIRST_SLOT + count++;
	d->description = description_copy(description);
	for (unsigned i = 0; i < M9E_BARS; i++)
		d->spaces[i] = description->bars[i].space;
	config_power_on(d);
	return device_latest = d;
}

struct m9_device *
m9_device_new(const char *text)
{
	static struct m9e_text error;	       /* [G] a panic does not free */
	static struct description description; /* [G] likewise */
	struct m9_device *d;

	giant_enter();
	text_clear(&error);
	description_free(&description);
	if (!description_parse(&description, text != NULL ? text : "", &error))
		m9e_panic(M9E_CALLER, "m9_device_new: %s", text_string(&error));
	d = device_new(&description, M9E_CALLER);
	giant_leave();
	return d;
}

void
device_require(const struct m9_device *d, const char *op, m9e_site site)
{
	for (unsigned i = 0; i < count; i++)
		if (devices[i] == d)
			return;
	m9e_panic(site, "%s: %p is no device, or is from before a reset", op,
	    (const void *)d);
}

void
m9_device_hook(struct m9_device *d, int bar, size_t offset,
    void (*hook)(struct m9_register_access *, void *), void *arg)
{
	const enum bank bank =
	    bar == M9_CONFIG_SPACE ? BANK_CONFIG : (enum bank)bar;
	size_t i = 0;

	giant_enter();
	device_require(d, "m9_device_hook", M9E_CALLER);
	if (bar < M9_CONFIG_SPACE || bar >= M9E_BARS)
		m9e_panic(M9E_CALLER,
		    "m9_device_hook: the BAR is %d, but must be 0 to 5 or "
		    "M9_CONFIG_SPACE",
		    bar);
	while (i < d->hook_count &&
	    (d->hooks[i].bank != bank || d->hooks[i].offset != offset))
		i++;
	if (i == d->hook_count)
		d->hooks =
		    host_grow(d->hooks, ++d->hook_count, sizeof(d->hooks[0]));
	d->hooks[i] = (struct register_hook){ bank, offset, hook, arg };
	giant_leave();
}

unsigned
m9e_device_slot(const struct m9_device *d)
{
	return d->slot;
}

struct m9_device *
m9e_device_in_slot(unsigned slot)
{
	struct m9_device *d;

	giant_enter();
	d = slot - FIRST_SLOT < count ? devices[slot - FIRST_SLOT] : NULL;
	giant_leave();
	return d;
}

void *
m9e_device_data(struct m9_device *d)
{
	return d->data;
}

size_t
m9e_firmware_size(void)
{
	size_t size = DEFAULT_FIRMWARE_SIZE;

	giant_enter();
	if (device_latest != NULL) {
		device_latest->wants.firmware = true;
		size = (size_t)device_latest->description.firmware_size;
	}
	giant_leave();
	return size;
}

void
machine_reset(void)
{
	interrupts_reset();
	mappings_reset();
	windows_reset();
	while (count != 0) {
		struct m9_device *d = devices[--count];

		registers_forget(&d->registers);
		description_free(&d->description);
		free(d->hooks);
		free(d);
	}
	device_latest = NULL;
}
