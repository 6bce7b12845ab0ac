/*
 * autoconf(9).  Whatever a driver finds beneath it attaches: as a driver of the
 * code under test if one matches, and otherwise as a blank device.  The kernel
 * lock guards everything here.
 */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE

#define MAX_DRIVERS 16
#define MAX_UNITS   32
#define LOCATORS    8

/* A parent may take its child for the softc of a bus, and finds zeroes. */
#define BLANK_SIZE 4096

/* What config(8) would have generated for one attachment. */
struct entry {
	struct cfdata cf;
	struct cfdriver own; /* for one that comes without a cfdriver */
	char name[sizeof(((struct device *)NULL)->dv_xname) - 2];
	long locators[LOCATORS];
	void *units[MAX_UNITS];
};

/* One from device_lookup() or device_ref(), so that its leak has a place. */
struct reference {
	LIST_ENTRY(reference) entry;
	const struct device *dev;
};

static const struct m9e_resource_spec reference_spec = { "device reference",
	"dropped" };
static const struct m9e_resource_spec child_spec = { "child device",
	"detached" };
static const struct cfattach blank_ca = { .ca_devsize = BLANK_SIZE };
static const struct cfattach phy_ca = { .ca_devsize = BLANK_SIZE };

static struct entry entries[MAX_DRIVERS];
static size_t entry_count;
static LIST_HEAD(, reference) references; /* between m9e_enter and m9e_leave */

static M9E_TLS enum autoconf_phase phase;

struct devicelist KERNEL(alldevs) = TAILQ_HEAD_INITIALIZER(KERNEL(alldevs));

void
autoconf_reset(void)
{
	__builtin_memset(entries, 0, sizeof(entries));
	entry_count = 0;
	LIST_INIT(&references);
	TAILQ_INIT(&alldevs);
	phase = AUTOCONF_IDLE;
}

enum autoconf_phase
autoconf_set_phase(enum autoconf_phase next)
{
	const enum autoconf_phase before = phase;

	phase = next;
	return before;
}

/* The kernel makes a detach wait for every attach to end, and the reverse. */
void
autoconf_check_phase(enum autoconf_phase wanted, const char *op, m9e_site site)
{
	m9e_may_sleep(op, NULL, site);
	if (phase != AUTOCONF_IDLE && phase != wanted)
		m9e_rule_broken(M9_DEADLOCK, site,
		    "%s was called during %s, and the kernel would wait for "
		    "ever for that to end",
		    op, phase == AUTOCONF_ATTACHING ? "an attach" : "a detach");
}

static bool
is_entry_of(
    const struct entry *e, const struct cfattach *ca, const struct cfdriver *cd)
{
	return e->cf.cf_attach == ca &&
	    e->cf.cf_driver == (cd != NULL ? cd : &e->own);
}

struct cfdata *
autoconf_entry(const struct cfattach *ca, struct cfdriver *cd, const char *name)
{
	struct entry *e;
	bool known = false;

	for (e = entries; e < entries + entry_count; e++) {
		if (is_entry_of(e, ca, cd))
			return &e->cf;
		known |= e->cf.cf_driver == cd;
	}
	if (entry_count == MAX_DRIVERS)
		m9e_panic(NULL, "malloc9 configures at most %d drivers at once",
		    MAX_DRIVERS);
	entry_count++;
	if (cd == NULL)
		cd = &e->own;
	strlcpy(e->name, name != NULL ? name : "dev", sizeof(e->name));
	if (cd->cd_name == NULL)
		cd->cd_name = e->name;
	/* A cfdriver outlives a reset, and its table of units does not. */
	if (!known) {
		cd->cd_devs = e->units;
		cd->cd_ndevs = MAX_UNITS;
	}
	for (size_t i = 0; i < LOCATORS; i++)
		e->locators[i] = -1;
	e->cf = (struct cfdata){ .cf_attach = ca,
		.cf_driver = cd,
		.cf_fstate = FSTATE_STAR,
		.cf_loc = e->locators };
	return &e->cf;
}

struct device *
autoconf_pci_bus(void)
{
	static struct cfdriver cd = { .cd_name = "pci" };
	static struct cfdata cf = { .cf_attach = &blank_ca, .cf_driver = &cd };
	static struct device root = { .dv_xname = "mainbus0",
		.dv_cfdata = &cf };
	static union {
		struct device dev;
		char softc[BLANK_SIZE];
	} bus = { .dev = { .dv_xname = "pci0",
		      .dv_parent = &root,
		      .dv_cfdata = &cf,
		      .dv_flags = DVF_ACTIVE } };

	return &bus.dev;
}

static bool
is_blank(const struct cfdata *cf)
{
	return cf->cf_attach == &blank_ca || cf->cf_attach == &phy_ca;
}

static struct cfdata *
blank_entry(void)
{
	return autoconf_entry(&blank_ca, NULL, "child");
}

struct device *
autoconf_make(struct device *parent, struct cfdata *cf, m9e_site site)
{
	struct cfdriver *cd = cf->cf_driver;
	struct device *dev;
	int unit = 0;

	if (cf->cf_attach->ca_devsize < sizeof(*dev))
		m9e_panic(site, "config_make_softc");
	if (is_blank(cf))
		dev =
		    m9e_resource_get(&child_spec, BLANK_SIZE, M9_WAITOK, site);
	else {
		while (unit < cd->cd_ndevs && cd->cd_devs[unit] != NULL)
			unit++;
		if (unit == cd->cd_ndevs)
			m9e_panic(site,
			    "malloc9 attaches at most %d units of a driver",
			    unit);
		if (strlen(cd->cd_name) + (unit < 10 ? 1 : 2) >=
		    sizeof(dev->dv_xname))
			m9e_panic(
			    site, "config_make_softc: device name too long");
		dev = m9e_softc_alloc(cf->cf_attach->ca_devsize, site);
		cd->cd_devs[unit] = dev;
	}
	dev->dv_class = cd->cd_class;
	dev->dv_cfdata = cf;
	dev->dv_unit = unit;
	dev->dv_parent = parent;
	dev->dv_flags = DVF_ACTIVE;
	dev->dv_ref = 1;
	m9e_format(
	    dev->dv_xname, sizeof(dev->dv_xname), "%s%d", cd->cd_name, unit);
	TAILQ_INSERT_TAIL(&alldevs, dev, dv_list);
	return dev;
}

struct device *
autoconf_blank_phy(struct device *parent, m9e_site site)
{
	return autoconf_make(
	    parent, autoconf_entry(&phy_ca, NULL, "phy"), site);
}

bool
autoconf_serves_child(const struct device *parent)
{
	const struct device *dev;

	TAILQ_FOREACH(dev, &alldevs, dv_list)
		if (dev->dv_parent == parent &&
		    dev->dv_cfdata->cf_attach != &phy_ca)
			return true;
	return false;
}

void *
KERNEL(config_search)(cfmatch_t submatch, struct device *parent, void *aux)
{
	struct cfdata *best = blank_entry();
	struct m9e_driver d;
	int highest = 0;

	/* A test may have made the parent itself. */
	if (parent == NULL || parent->dv_cfdata == NULL)
		return best;
	for (size_t i = 0;
	     drivers_find_child(parent->dv_cfdata->cf_driver->cd_name, i, &d);
	     i++) {
		struct cfdata *cf =
		    autoconf_entry(d.attachment, d.cfdriver, d.name);
		const int priority =
		    (submatch != NULL ? submatch : cf->cf_attach->ca_match)(
			parent, cf, aux);

		if (priority > highest) {
			highest = priority;
			best = cf;
		}
	}
	return best;
}

static struct device *
attach_child(struct device *parent, struct cfdata *cf, void *aux,
    cfprint_t print, m9e_site site)
{
	enum autoconf_phase before;
	struct device *dev;

	autoconf_check_phase(AUTOCONF_ATTACHING, "config_attach", site);
	dev = autoconf_make(parent, cf, site);
	m9e_published();
	if (is_blank(cf))
		return dev;
	printf("%s at %s", dev->dv_xname, parent->dv_xname);
	if (print != NULL)
		print(aux, NULL);
	before = autoconf_set_phase(AUTOCONF_ATTACHING);
	cf->cf_attach->ca_attach(parent, dev, aux);
	hooks_run_deferred(dev);
	autoconf_set_phase(before);
	return dev;
}

struct device *
KERNEL(config_attach)(
    struct device *parent, void *match, void *aux, cfprint_t print)
{
	return attach_child(parent, match, aux, print, M9E_CALLER);
}

struct device *
KERNEL(config_found_sm)(
    struct device *parent, void *aux, cfprint_t print, cfmatch_t submatch)
{
	return attach_child(parent, config_search(submatch, parent, aux), aux,
	    print, M9E_CALLER);
}

/* In a tree this is a macro. */
#ifndef config_found
struct device *
KERNEL(config_found)(struct device *parent, void *aux, cfprint_t print)
{
	return attach_child(
	    parent, config_search(NULL, parent, aux), aux, print, M9E_CALLER);
}
#endif

static struct device *
youngest_child(const struct device *parent)
{
	struct device *dev, *youngest = NULL;

	TAILQ_FOREACH(dev, &alldevs, dv_list)
		if (dev->dv_parent == parent)
			youngest = dev;
	return youngest;
}

static bool
is_attached(const struct device *wanted)
{
	const struct device *dev;

	TAILQ_FOREACH(dev, &alldevs, dv_list)
		if (dev == wanted)
			return true;
	return false;
}

static void
release(struct device *dev, m9e_site site)
{
	/* One that has no cfdata is a test's own. */
	if (--dev->dv_ref != 0 || dev->dv_cfdata == NULL)
		return;
	if (is_blank(dev->dv_cfdata))
		m9e_resource_put(&child_spec, dev, "config_detach", site);
	else
		m9e_softc_free(dev, site);
}

int
autoconf_detach(struct device *dev, int flags, m9e_site site)
{
	const struct cfdata *cf = dev->dv_cfdata;
	const enum autoconf_phase before =
	    autoconf_set_phase(AUTOCONF_DETACHING);
	int error = config_deactivate(dev);

	if (error == 0 && !is_blank(cf))
		error = cf->cf_attach->ca_detach != NULL ?
		    cf->cf_attach->ca_detach(dev, flags) :
		    EOPNOTSUPP;
	autoconf_set_phase(before);
	if (error != 0)
		return error;
	/* The kernel panics at a child that is left; here it is a leak. */
	TAILQ_REMOVE(&alldevs, dev, dv_list);
	if (!is_blank(cf))
		cf->cf_driver->cd_devs[dev->dv_unit] = NULL;
	if ((flags & DETACH_QUIET) == 0 && !is_blank(cf))
		printf("%s detached\n", dev->dv_xname);
	release(dev, site);
	return 0;
}

static int
detach_child(struct device *dev, int flags, m9e_site site)
{
	int error;

	autoconf_check_phase(AUTOCONF_DETACHING, "config_detach", site);
	/* This names the second detach, or the pointer that is no device. */
	if (!is_attached(dev)) {
		m9e_resource_put(&child_spec, dev, "config_detach", site);
		return 0;
	}
	error = autoconf_detach(dev, flags, site);
	if (error != 0 && (flags & DETACH_FORCE) != 0)
		m9e_panic(site,
		    "config_detach: forced detach of %s failed (%d)",
		    dev->dv_xname, error);
	return error;
}

int
KERNEL(config_detach)(struct device *dev, int flags)
{
	return detach_child(dev, flags, M9E_CALLER);
}

int
KERNEL(config_detach_children)(struct device *parent, int flags)
{
	struct device *dev;
	int error = 0;

	while (error == 0 && (dev = youngest_child(parent)) != NULL)
		error = detach_child(dev, flags, M9E_CALLER);
	return error;
}

/* A reference does no harm to a device that can never be detached. */
static void
hold(struct device *dev, m9e_site site)
{
	struct reference *r;

	m9e_enter();
	dev->dv_ref++;
	if (dev->dv_cfdata != NULL &&
	    dev->dv_cfdata->cf_attach->ca_detach != NULL) {
		r = m9e_resource_get(&reference_spec, sizeof(*r),
		    M9_WAITOK | M9E_IN_PLACE, site);
		r->dev = dev;
		LIST_INSERT_HEAD(&references, r, entry);
	}
	m9e_leave();
}

static void
forget_latest_reference(const struct device *dev, m9e_site site)
{
	struct reference *r;

	m9e_enter();
	LIST_FOREACH(r, &references, entry)
		if (r->dev == dev) {
			LIST_REMOVE(r, entry);
			m9e_resource_put(
			    &reference_spec, r, "device_unref", site);
			break;
		}
	m9e_leave();
}

struct device *
KERNEL(device_lookup)(struct cfdriver *cd, int unit)
{
	struct device *dev;

	if (unit < 0 || unit >= cd->cd_ndevs ||
	    (dev = cd->cd_devs[unit]) == NULL ||
	    (dev->dv_flags & DVF_ACTIVE) == 0)
		return NULL;
	hold(dev, M9E_CALLER);
	return dev;
}

void
KERNEL(device_ref)(struct device *dev)
{
	m9e_require_live(dev, "device", M9E_CALLER);
	hold(dev, M9E_CALLER);
}

void
KERNEL(device_unref)(struct device *dev)
{
	m9e_require_live(dev, "device", M9E_CALLER);
	forget_latest_reference(dev, M9E_CALLER);
	if (dev->dv_ref == 1 && is_attached(dev))
		m9e_rule_broken(M9_USE_AFTER_FREE, M9E_CALLER,
		    "device_unref dropped the last reference to %s, which is "
		    "still attached",
		    dev->dv_xname);
	else
		release(dev, M9E_CALLER);
}

#endif
