/* Asking about a device_t, which a test may have made itself. */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#define SUSPENDED \
	(DVF_CLASS_SUSPENDED | DVF_DRIVER_SUSPENDED | DVF_BUS_SUSPENDED)

typedef void activity_handler(device_t, devactive_t);

static const struct m9e_resource_spec activity_spec = { "activity handler",
	"deregistered" };
static const struct m9e_resource_spec reference_spec = { "device reference",
	"released" };

static device_t
live(device_t dev, m9e_site site)
{
	m9e_require_live(dev, "device", site);
	return dev;
}

#define ACCESSOR(type, name)                             \
	type KERNEL(device_##name)(device_t dev)         \
	{                                                \
		return live(dev, M9E_CALLER)->dv_##name; \
	}

ACCESSOR(int, unit)
ACCESSOR(device_t, parent)
ACCESSOR(devclass_t, class)
ACCESSOR(cfdata_t, cfdata)
ACCESSOR(cfdriver_t, cfdriver)
ACCESSOR(cfattach_t, cfattach)

void *
KERNEL(device_private)(device_t dev)
{
	return dev != NULL ? live(dev, M9E_CALLER)->dv_private : NULL;
}

int
KERNEL(device_locator)(device_t dev, u_int index)
{
	return live(dev, M9E_CALLER)->dv_locators[index];
}

bool
KERNEL(device_is_a)(device_t dev, const char *name)
{
	return dev != NULL && live(dev, M9E_CALLER)->dv_cfdriver != NULL &&
	    strcmp(dev->dv_cfdriver->cd_name, name) == 0;
}

static bool
is_active(device_t dev, int unless, m9e_site site)
{
	return (live(dev, site)->dv_flags & (DVF_ACTIVE | unless)) ==
	    DVF_ACTIVE;
}

bool
KERNEL(device_is_active)(device_t dev)
{
	return is_active(dev, SUSPENDED, M9E_CALLER);
}

bool
KERNEL(device_is_enabled)(device_t dev)
{
	return is_active(dev, 0, M9E_CALLER);
}

bool
KERNEL(device_has_power)(device_t dev)
{
	return is_active(dev, DVF_BUS_SUSPENDED, M9E_CALLER);
}

bool
KERNEL(device_activation)(device_t dev, devact_level_t level)
{
	static const int unless[] = { [DEVACT_LEVEL_FULL] = SUSPENDED,
		[DEVACT_LEVEL_DRIVER] =
		    DVF_DRIVER_SUSPENDED | DVF_BUS_SUSPENDED,
		[DEVACT_LEVEL_BUS] = DVF_BUS_SUSPENDED };

	return is_active(dev, unless[level], M9E_CALLER);
}

/* After a reset, a cfdriver's table may have become another's. */
static device_t
lookup(cfdriver_t cd, int unit)
{
	device_t dev = NULL;

	m9e_enter();
	if (unit >= 0 && unit < cd->cd_ndevs)
		dev = cd->cd_devs[unit];
	if (dev != NULL && dev->dv_cfdriver != NULL && dev->dv_cfdriver != cd)
		dev = NULL;
	m9e_leave();
	return dev;
}

device_t
KERNEL(device_lookup)(cfdriver_t cd, int unit)
{
	return lookup(cd, unit);
}

void *
KERNEL(device_lookup_private)(cfdriver_t cd, int unit)
{
	device_t dev = lookup(cd, unit);

	return dev != NULL ? dev->dv_private : NULL;
}

device_t
KERNEL(device_lookup_acquire)(cfdriver_t cd, int unit)
{
	device_t dev;

	m9e_may_sleep("device_lookup_acquire", NULL, M9E_CALLER);
	if ((dev = lookup(cd, unit)) != NULL)
		registration_add(&reference_spec, dev, M9E_CALLER);
	return dev;
}

void
KERNEL(device_release)(device_t dev)
{
	unregister_once(&reference_spec, dev, "device_release", M9E_CALLER);
}

/* It turns away those who wait in device_lookup_acquire(), and none do. */
void
KERNEL(config_detach_commit)(device_t dev)
{
	live(dev, M9E_CALLER);
}

device_t
KERNEL(device_find_by_xname)(const char *name)
{
	device_t dev = NULL;

	while ((dev = autoconf_next(dev)) != NULL &&
	    strcmp(dev->dv_xname, name) != 0)
		continue;
	return dev;
}

device_t
KERNEL(device_find_by_driver_unit)(const char *name, int unit)
{
	cfdriver_t cd = config_cfdriver_lookup(name);

	return cd != NULL ? lookup(cd, unit) : NULL;
}

bool
KERNEL(ifattr_match)(const char *wanted, const char *name)
{
	return wanted == NULL || strcmp(wanted, name) == 0;
}

void
KERNEL(null_childdetached)(device_t parent __unused, device_t child __unused)
{
}

bool
KERNEL(device_active)(device_t dev, devactive_t sort)
{
	const struct registration *r = NULL;
	bool any = false;

	for (; (r = registration_next(&activity_spec, dev, r)) != NULL;
	     any = true)
		((activity_handler *)r->function)(dev, sort);
	return any;
}

static struct registration *
find_handler(device_t dev, activity_handler *fn)
{
	struct registration *r = NULL;

	while ((r = registration_next(&activity_spec, dev, r)) != NULL &&
	    r->function != (void (*)(void))fn)
		continue;
	return r;
}

bool
KERNEL(device_active_register)(device_t dev, activity_handler *fn)
{
	m9e_may_sleep("device_active_register", NULL, M9E_CALLER);
	if (find_handler(dev, fn) != NULL)
		m9e_rule_panics(M9_PANIC, M9E_CALLER,
		    "device_active_register was given the same handler again",
		    ASSERTION("old_handlers[i] != handler"));
	registration_add(&activity_spec, dev, M9E_CALLER)->function =
	    (void (*)(void))fn;
	return true;
}

void
KERNEL(device_active_deregister)(device_t dev, activity_handler *fn)
{
	struct registration *r = find_handler(dev, fn);

	if (r != NULL)
		registration_end(r, "device_active_deregister", M9E_CALLER);
}

#if HAS_NETWORK
static void
make_properties(void *device)
{
	((device_t)device)->dv_properties = prop_dictionary_create();
}

/* proplib comes from the tree, so it is left alone until a driver asks. */
prop_dictionary_t
KERNEL(device_properties)(device_t dev)
{
	if (live(dev, M9E_CALLER)->dv_properties == NULL)
		m9e_as_kernel(make_properties, dev);
	return dev->dv_properties;
}
#endif

#endif
