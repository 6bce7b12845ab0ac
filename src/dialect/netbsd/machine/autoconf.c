/*
 * autoconf(9).  Whatever a driver finds beneath it attaches: as a driver of the
 * code under test if one matches, and otherwise as a blank device.
 */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

/* A device_t of our making points to one of these. */
struct unit {
	struct device dev;
	void *softc; /* never NULL, even if dv_private is */
	int locators[LOCATORS];
};

static const struct m9e_resource_spec device_spec = { "device", "detached" };

static int
detach_blank(device_t dev __unused, int flags __unused)
{
	return 0;
}

static const struct cfattach blank_ca = {
	.ca_name = "child", .ca_devsize = BLANK_SIZE, .ca_detach = detach_blank
};

static TAILQ_HEAD(, device) devices = TAILQ_HEAD_INITIALIZER(devices);

void
autoconf_reset(void)
{
	TAILQ_INIT(&devices);
#if HAS_NETWORK
	autoconf_pci_bus()->dv_properties = NULL;
#endif
}

device_t
autoconf_next(device_t dev)
{
	m9e_enter();
	dev = dev != NULL ? TAILQ_NEXT(dev, dv_list) : TAILQ_FIRST(&devices);
	m9e_leave();
	return dev;
}

bool
autoconf_is_within(device_t dev, device_t ancestor)
{
	while (dev != NULL && dev != ancestor)
		dev = dev->dv_parent;
	return dev != NULL;
}

bool
autoconf_serves_child(device_t parent)
{
	for (device_t dev = NULL; (dev = autoconf_next(dev)) != NULL;)
		if (dev->dv_parent == parent && !device_is_a(dev, "phy"))
			return true;
	return false;
}

device_t
autoconf_pci_bus(void)
{
	static char softc[BLANK_SIZE] __aligned(16);
	static struct cfdriver pci = { .cd_name = "pci" },
			       mainbus = { .cd_name = "mainbus" };
	static struct cfattach ca = { .ca_name = "pci" };
	static struct cfdata cf = { .cf_name = "pci", .cf_atname = "pci" };
	static struct device root = { .dv_xname = "mainbus0",
		.dv_cfdriver = &mainbus,
		.dv_cfattach = &ca,
		.dv_flags = DVF_ACTIVE };
	static struct device bus = { .dv_xname = "pci0",
		.dv_parent = &root,
		.dv_private = softc,
		.dv_cfdata = &cf,
		.dv_cfdriver = &pci,
		.dv_cfattach = &ca,
		.dv_flags = DVF_ACTIVE };

	return &bus;
}

/* NULL if the entry names no driver, or a unit that is taken. */
device_t
autoconf_make(device_t parent, cfdata_t cf, const int *locs, m9e_site site)
{
	struct unit *u;
	cfdriver_t cd;
	cfattach_t ca;
	int number;

	if (!table_resolve(cf, &cd, &ca))
		return NULL;
	u = m9e_resource_get(
	    &device_spec, sizeof(*u), M9_WAITOK | M9E_IN_PLACE, site);
	if ((number = table_take_unit(cd, cf, &u->dev)) == -1) {
		m9e_resource_put(&device_spec, u, "config_attach", site);
		return NULL;
	}
	u->softc = m9e_softc_alloc(MAX(ca->ca_devsize, 1), site);
	u->dev = (struct device){ .dv_class = cd->cd_class,
		.dv_cfdata = cf,
		.dv_cfdriver = cd,
		.dv_cfattach = ca,
		.dv_unit = number,
		.dv_parent = parent,
		.dv_flags = ca->ca_flags | DVF_ACTIVE,
		.dv_private = ca->ca_devsize != 0 ? u->softc : NULL,
		.dv_locators = u->locators };
	/* Nothing here says how many there are, and there is always one. */
	if (locs != NULL)
		u->locators[0] = locs[0];
	m9e_format(u->dev.dv_xname, sizeof(u->dev.dv_xname), "%s%d",
	    cd->cd_name, number);
	m9e_enter();
	TAILQ_INSERT_TAIL(&devices, &u->dev, dv_list);
	m9e_leave();
	return &u->dev;
}

static int
ask_match(device_t parent, cfdata_t cf, void *aux)
{
	cfdriver_t cd;
	cfattach_t ca;

	if (!table_resolve(cf, &cd, &ca))
		return 0;
	return ca->ca_match != NULL ? ca->ca_match(parent, cf, aux) : 1;
}

/* The best driver of the code under test for this, or NULL. */
static cfdata_t
search(cfsubmatch_t submatch, device_t parent, const char *attribute,
    const int *locs, void *aux)
{
	cfdata_t best = NULL;
	struct m9e_driver d;
	int highest = 0;

	/* A test may have made the parent itself. */
	if (attribute == NULL && parent != NULL && parent->dv_cfdriver != NULL)
		attribute = parent->dv_cfdriver->cd_name;
	for (size_t i = 0;
	     attribute != NULL && drivers_find_child(attribute, i, &d); i++) {
		cfdata_t cf = table_entry(d.attachment, d.cfdriver, d.name);
		const int priority = submatch != NULL ?
		    submatch(parent, cf, locs, aux) :
		    ask_match(parent, cf, aux);

		if (priority > highest) {
			highest = priority;
			best = cf;
		}
	}
	return best;
}

static device_t
attach_child(device_t parent, cfdata_t cf, const int *locs, void *aux,
    cfprint_t print, m9e_site site)
{
	device_t dev;

	m9e_may_sleep("config_attach", NULL, site);
	if ((dev = autoconf_make(parent, cf, locs, site)) == NULL)
		m9e_panic(
		    site, "config_attach: allocation of device softc failed");
	m9e_published();
	if (dev->dv_cfattach->ca_attach == NULL)
		return dev;
	printf("%s at %s", dev->dv_xname, parent->dv_xname);
	if (print != NULL)
		print(aux, NULL);
	dev->dv_cfattach->ca_attach(parent, dev, aux);
	hooks_run_deferred(dev);
	return dev;
}

static device_t
found(device_t parent, const char *attribute, const int *locs, void *aux,
    cfprint_t print, cfsubmatch_t submatch, m9e_site site)
{
	cfdata_t cf = search(submatch, parent, attribute, locs, aux);

	if (cf == NULL)
		cf = table_entry(&blank_ca, NULL, NULL);
	return attach_child(parent, cf, locs, aux, print, site);
}

#ifdef CFARGS
/* The bundled header has macros that choose between the two forms. */
#undef config_found
#undef config_attach

#define ARGUMENT(name) (args != NULL ? args->name : NULL)

device_t
KERNEL(config_found)(
    device_t parent, void *aux, cfprint_t print, const struct cfargs *args)
{
	return found(parent, ARGUMENT(iattr), ARGUMENT(locators), aux, print,
	    ARGUMENT(submatch), M9E_CALLER);
}

device_t
KERNEL(config_attach)(device_t parent, cfdata_t cf, void *aux, cfprint_t print,
    const struct cfargs *args)
{
	return attach_child(
	    parent, cf, ARGUMENT(locators), aux, print, M9E_CALLER);
}

cfdata_t
KERNEL(config_search)(device_t parent, void *aux, const struct cfargs *args)
{
	return search(
	    ARGUMENT(search) != NULL ? args->search : ARGUMENT(submatch),
	    parent, ARGUMENT(iattr), ARGUMENT(locators), aux);
}

int
KERNEL(config_probe)(device_t parent, cfdata_t cf, void *aux)
{
	return ask_match(parent, cf, aux) > 0;
}
#else
#define m9k_config_found7  m9k_config_found
#define m9k_config_attach7 m9k_config_attach
#endif

#if !defined(CFARGS) || !defined(M9_KERNEL_TREE)
device_t
m9k_config_found7(device_t parent, void *aux, cfprint_t print)
{
	return found(parent, NULL, NULL, aux, print, NULL, M9E_CALLER);
}

device_t
m9k_config_attach7(device_t parent, cfdata_t cf, void *aux, cfprint_t print)
{
	return attach_child(parent, cf, NULL, aux, print, M9E_CALLER);
}

device_t
KERNEL(config_found_ia)(
    device_t parent, const char *attribute, void *aux, cfprint_t print)
{
	return found(parent, attribute, NULL, aux, print, NULL, M9E_CALLER);
}

device_t
KERNEL(config_found_sm_loc)(device_t parent, const char *attribute,
    const int *locs, void *aux, cfprint_t print, cfsubmatch_t submatch)
{
	return found(parent, attribute, locs, aux, print, submatch, M9E_CALLER);
}

device_t
KERNEL(config_attach_loc)(
    device_t parent, cfdata_t cf, const int *locs, void *aux, cfprint_t print)
{
	return attach_child(parent, cf, locs, aux, print, M9E_CALLER);
}

cfdata_t
KERNEL(config_search_ia)(
    cfsubmatch_t fn, device_t parent, const char *attribute, void *aux)
{
	return search(fn, parent, attribute, NULL, aux);
}

cfdata_t
KERNEL(config_search_loc)(cfsubmatch_t fn, device_t parent,
    const char *attribute, const int *locs, void *aux)
{
	return search(fn, parent, attribute, locs, aux);
}
#endif

int
KERNEL(config_match)(device_t parent, cfdata_t cf, void *aux)
{
	return ask_match(parent, cf, aux);
}

/* Every locator of every entry is a wildcard. */
int
KERNEL(config_stdsubmatch)(
    device_t parent, cfdata_t cf, const int *locs __unused, void *aux)
{
	return ask_match(parent, cf, aux);
}

device_t
KERNEL(config_attach_pseudo)(cfdata_t cf)
{
	device_t dev;

	m9e_may_sleep("config_attach_pseudo", NULL, M9E_CALLER);
	if ((dev = autoconf_make(NULL, cf, NULL, M9E_CALLER)) == NULL)
		return NULL;
	dev->dv_cfattach->ca_attach(NULL, dev, NULL);
	hooks_run_deferred(dev);
	return dev;
}

static device_t
first_child(device_t parent)
{
	device_t dev = NULL;

	while ((dev = autoconf_next(dev)) != NULL && dev->dv_parent != parent)
		continue;
	return dev;
}

static void
unlink_device(device_t dev)
{
	hooks_forget(dev);
	m9e_enter();
	TAILQ_REMOVE(&devices, dev, dv_list);
	dev->dv_cfdriver->cd_devs[dev->dv_unit] = NULL;
	m9e_leave();
}

/* The kernel panics at a child that is left; here it is a leak, with a site. */
static void
abandon_children(device_t parent)
{
	for (device_t dev; (dev = first_child(parent)) != NULL;) {
		abandon_children(dev);
		unlink_device(dev);
	}
}

static bool
stays_at_shutdown(device_t dev, int flags)
{
	return (flags & (DETACH_SHUTDOWN | DETACH_FORCE)) == DETACH_SHUTDOWN &&
	    (dev->dv_flags & DVF_DETACH_SHUTDOWN) == 0;
}

int
autoconf_detach(device_t dev, int flags, m9e_site site)
{
	device_t parent;
	int error;

	/* This names the second detach, or the pointer that is no device. */
	if (!m9e_resource_is_live(&device_spec, dev))
		m9e_resource_put(&device_spec, dev, "config_detach", site);
	m9e_may_sleep("config_detach", NULL, site);
	if (dev->dv_cfattach->ca_detach == NULL ||
	    stays_at_shutdown(dev, flags))
		error = EOPNOTSUPP;
	else
		error = dev->dv_cfattach->ca_detach(dev, flags);
	if (error != 0 && (flags & DETACH_FORCE) != 0)
		m9e_panic(site,
		    "config_detach: forced detach of %s failed (%d)",
		    dev->dv_xname, error);
	if (error != 0)
		return error;
	dev->dv_flags &= ~DVF_ACTIVE;
	abandon_children(dev);
	if ((parent = dev->dv_parent) != NULL && parent->dv_cfattach != NULL &&
	    parent->dv_cfattach->ca_childdetached != NULL)
		parent->dv_cfattach->ca_childdetached(parent, dev);
	if ((flags & DETACH_QUIET) == 0 && dev->dv_cfattach->ca_attach != NULL)
		printf("%s: detached\n", dev->dv_xname);
	unlink_device(dev);
#if HAS_NETWORK
	if (dev->dv_properties != NULL)
		prop_object_release(dev->dv_properties);
#endif
	m9e_softc_free(((struct unit *)dev)->softc, site);
	m9e_resource_put(&device_spec, dev, "config_detach", site);
	return 0;
}

int
KERNEL(config_detach)(device_t dev, int flags)
{
	return autoconf_detach(dev, flags, M9E_CALLER);
}

int
KERNEL(config_detach_children)(device_t parent, int flags)
{
	device_t dev;
	int error = 0;

	while (error == 0 && (dev = first_child(parent)) != NULL)
		error = autoconf_detach(dev, flags, M9E_CALLER);
	return error;
}

int
KERNEL(config_deactivate)(device_t top)
{
	int error = 0, s;

	m9e_require_live(top, "device", M9E_CALLER);
	for (device_t dev = NULL; (dev = autoconf_next(dev)) != NULL;) {
		if (!autoconf_is_within(dev, top) ||
		    (dev->dv_flags & DVF_ACTIVE) == 0)
			continue;
		dev->dv_flags &= ~DVF_ACTIVE;
		if (dev->dv_cfattach->ca_activate == NULL)
			continue;
		s = m9e_spl_raise(IPL_HIGH, M9E_CALLER);
		error = dev->dv_cfattach->ca_activate(dev, DVACT_DEACTIVATE);
		m9e_spl_set(s);
		if (error != 0)
			dev->dv_flags |= DVF_ACTIVE;
	}
	return error;
}

#endif
