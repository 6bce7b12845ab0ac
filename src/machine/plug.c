#include <stdlib.h>

#include "engine/dialect.h"
#include "heap/leak.h"
#include "heap/left.h"
#include "host/giant.h"
#include "host/process.h"
#include "machine/device.h"
#include "machine/plug.h"
#include "pressure/inject.h"

#pragma weak m9e_autoconf

void (*publication_observer)(void);
void (*comparison_observer)(uint64_t, uint64_t);

const struct m9e_autoconf *
autoconf(void)
{
	if (&m9e_autoconf == NULL)
		host_stop("there are no devices for %s on this tree, which "
			  "lacks a header that they need",
		    m9e_dialect.name);
	return &m9e_autoconf;
}

void
m9e_published(void)
{
	if (publication_observer != NULL)
		publication_observer();
}

void
m9e_compared(uint64_t a, uint64_t b)
{
	if (comparison_observer != NULL)
		comparison_observer(a, b);
}

void
m9e_as_kernel(void (*fn)(void *), void *arg)
{
	const bool suspended = inject_suspended;
	struct live_blocks before;

	giant_enter();
	live_blocks_note(&before);
	giant_leave();
	inject_suspended = true;
	fn(arg);
	inject_suspended = suspended;
	giant_enter();
	live_blocks_keep_newer(&before);
	giant_leave();
}

static void
turn_to(struct m9_device *d, bool plugged)
{
	giant_enter();
	device_latest = d;
	d->plugged = plugged;
	if (!plugged)
		d->softc = NULL;
	giant_leave();
}

/* What a match function cannot get is no error path of the driver's. */
bool
plug_match(const struct m9e_driver *driver, struct m9_device *d)
{
	const bool suspended = inject_suspended;
	bool matches;

	turn_to(d, false);
	inject_suspended = true;
	matches = autoconf()->match(driver, d);
	inject_suspended = suspended;
	/* A kernel matches only once, so leave no trace of this time. */
	if (matches && autoconf()->attach_matches_again) {
		giant_enter();
		device_power_on(d);
		giant_leave();
	}
	return matches;
}

enum m9e_attach
plug_attach(const struct m9e_driver *driver, struct m9_device *d)
{
	enum m9e_attach result;

	turn_to(d, true);
	giant_enter();
	d->mark = origin_serial;
	giant_leave();
	if ((result = autoconf()->attach(driver, d)) == M9E_ATTACH_FAILED)
		turn_to(d, false);
	return result;
}

enum m9e_detach
plug_detach(struct m9_device *d)
{
	enum m9e_detach result;

	turn_to(d, true);
	if ((result = autoconf()->detach(d)) == M9E_DETACHED)
		turn_to(d, false);
	return result;
}

static bool
is_plugged(const struct m9_device *d, const char *op, m9e_site site)
{
	bool plugged;

	giant_enter();
	device_require(d, op, site);
	plugged = d->plugged;
	giant_leave();
	return plugged;
}

void *
m9_device_plug(struct m9_device *d, const void *attachment, void *cfdriver)
{
	const struct m9e_driver driver = { .sort = M9E_PCI_DRIVER,
		.attachment = attachment,
		.cfdriver = cfdriver };

	if (is_plugged(d, "m9_device_plug", M9E_CALLER))
		m9e_panic(M9E_CALLER,
		    "m9_device_plug: the device has a driver already");
	if (attachment == NULL)
		m9e_panic(M9E_CALLER, "m9_device_plug: the driver is NULL");
	if (!plug_match(&driver, d) ||
	    plug_attach(&driver, d) == M9E_ATTACH_FAILED)
		return NULL;
	autoconf()->run_hooks(d);
	return d->softc;
}

int
m9_device_unplug(struct m9_device *d)
{
	if (!is_plugged(d, "m9_device_unplug", M9E_CALLER))
		return 0;
	if (plug_detach(d) != M9E_DETACHED)
		return -1;
	giant_enter();
	left_by_device(d->mark, false, "the driver had detached", M9E_CALLER);
	giant_leave();
	return 0;
}
