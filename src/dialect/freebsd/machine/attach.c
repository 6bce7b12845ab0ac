/*
 * Probing, attaching and detaching.  A child is attached by a driver under test
 * if there is one for it.  Any other is blank: attached, but with no driver.
 */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
DESCRIPTOR(bus_child_detached);
DESCRIPTOR(device_attach);
DESCRIPTOR(device_detach);
DESCRIPTOR(device_identify);
DESCRIPTOR(device_probe);
DESCRIPTOR(device_resume);
DESCRIPTOR(device_shutdown);
DESCRIPTOR(device_suspend);

static struct kobj_class no_driver = { .name = "null" };

/* Call a method that takes only the device, or give its default result. */
static int
call(device_t dev, kobjop_desc_t desc, int otherwise)
{
	int (*const method)(device_t) =
	    (int (*)(device_t))method_find(dev->ops->cls, desc);

	return method != NULL ? method(dev) : otherwise;
}

static void
require_Giant(m9e_site site)
{
	lock_object_assert(GIANT, LA_XLOCKED, site);
}

int KERNEL(bus_generic_attach)(device_t);
int KERNEL(bus_generic_detach)(device_t);
int KERNEL(bus_generic_probe)(device_t);

/* NULL if the driver has no such method, or leaves it to the simulator. */
static m9e_site
method_site(const driver_t *driver, kobjop_desc_t desc)
{
	int (*const method)(device_t) =
	    (int (*)(device_t))method_find(__DECONST(driver_t *, driver), desc);

	if (method == NULL || method == KERNEL(bus_generic_attach) ||
	    method == KERNEL(bus_generic_detach) ||
	    method == KERNEL(bus_generic_probe))
		return NULL;
	return SITE_OF(method);
}

m9e_site
driver_site(const driver_t *driver, bool at_detach, m9e_site otherwise)
{
	const kobjop_desc_t choices[] = { DESC(device_detach),
		DESC(device_attach), DESC(device_probe) };
	m9e_site site;

	for (size_t i = at_detach ? 0 : 1;
	     driver != NULL && i < M9E_COUNT(choices); i++)
		if ((site = method_site(driver, choices[i])) != NULL)
			return site;
	return otherwise;
}

/* The simulator is the caller of a bus_generic_*() that is itself a method. */
static m9e_site
generic_site(device_t dev, bool at_detach, m9e_site caller)
{
	if (dev->driver == NULL ||
	    method_site(dev->driver,
		at_detach ? DESC(device_detach) : DESC(device_attach)) != NULL)
		return caller;
	return driver_site(dev->driver, at_detach, caller);
}

void
driver_assign(device_t dev, driver_t *driver, m9e_site site)
{
	if (driver != NULL && driver == dev->driver)
		return;
	if (dev->softc != NULL && !dev->has_foreign_softc) {
		m9e_softc_free(dev->softc, site);
		dev->softc = NULL;
	}
	dev->description = NULL;
	dev->driver = driver;
	dev->ops = ops_of(driver != NULL ? driver : &no_driver);
	if (driver != NULL && driver->size != 0 && !dev->has_foreign_softc)
		dev->softc = m9e_softc_alloc(driver->size, site);
}

static void
driver_dismiss(device_t dev, m9e_site site)
{
	if (!dev->has_fixed_class)
		class_leave(dev);
	dev->state = DS_NOTPRESENT;
	sysctl_context_free(&dev->sysctl_context, site);
	driver_assign(dev, NULL, site);
}

/* The driver's bid, which is positive if it refuses the device. */
static int
bid_for(device_t dev, driver_t *driver, m9e_site site)
{
	const bool is_named =
	    LEGACY ? !dev->has_any_unit : dev->has_fixed_class;
	int bid;

	if (!dev->has_fixed_class)
		class_leave(dev);
	driver_assign(dev, driver, site);
	if (dev->devclass == NULL)
		class_join(class_named(driver->name, site), dev);
	bid = call(dev, DESC(device_probe), ENXIO);
	/* The lowest bids are only for a child that its bus asked for. */
	return bid > BUS_PROBE_NOWILDCARD || is_named ? bid : ENXIO;
}

int
driver_probe(device_t dev, driver_t *driver, m9e_site site)
{
	if (bid_for(dev, driver, site) > 0) {
		driver_dismiss(dev, site);
		return ENXIO;
	}
	dev->state = DS_ALIVE;
	return 0;
}

/* The drivers for a bus's own class come first, then those for its bases. */
static driver_t *
candidate(device_t bus, size_t index)
{
	const driver_t *class = bus->driver;
	devclass_t devclass = bus->devclass;
	driver_t *driver;

	for (;;) {
		for (size_t i = 0; (driver = driver_on(devclass, i)) != NULL;
		     i++)
			if (index-- == 0)
				return driver;
		if (class == NULL || class->baseclasses == NULL ||
		    (class = class->baseclasses[0]) == NULL ||
		    m9e_is_trap(class))
			return NULL;
		devclass = class_named(class->name, NULL);
	}
}

/* The highest bid wins, and a bid of 0 wins at once. */
static int
child_probe(device_t dev, m9e_site site)
{
	driver_t *driver, *best = NULL;
	bool was_asked = false;
	int bid, highest = -1;

	device_use(dev, site);
	require_Giant(site);
	if (dev->state >= DS_ALIVE || dev->is_disabled)
		return -1;
	for (size_t i = 0;
	     highest != 0 && (driver = candidate(dev->parent, i)) != NULL;
	     i++) {
		if (dev->has_fixed_class &&
		    !same_text(driver->name, dev->devclass->name))
			continue;
		was_asked = true;
		if ((bid = bid_for(dev, driver, site)) > 0)
			driver_dismiss(dev, site);
		else if (best == NULL || bid > highest) {
			best = driver;
			highest = bid;
		}
	}
	if (was_asked && best == NULL)
		return ENXIO;
	if (best == NULL)
		driver_assign(dev, NULL, site);
	else if (best != dev->driver)
		bid_for(dev, best, site); /* its first softc is gone */
	dev->state = DS_ALIVE;
	return 0;
}

int
driver_attach(device_t dev, m9e_site site)
{
	int error;

	dev->state = DS_ATTACHING;
	error = call(dev, DESC(device_attach), dev->driver != NULL ? ENXIO : 0);
	if (error == 0) {
		dev->state = DS_ATTACHED;
		return 0;
	}
	console_printf(
	    "device_attach: %s attach returned %d\n", dev->nameunit, error);
	if (dev->busy != 0)
		m9e_panic(site, "attach failed but busy");
	driver_dismiss(dev, site);
	return error;
}

bool
driver_can_detach(device_t dev)
{
	return method_find(dev->ops->cls, DESC(device_detach)) != NULL;
}

int
driver_detach(device_t dev, m9e_site site)
{
	void (*detached)(device_t, device_t);
	int error;

	device_use(dev, site);
	require_Giant(site);
	if (!LEGACY && dev->state == DS_ATTACHING)
		return EBUSY;
	if (dev->state != DS_ATTACHED)
		return 0;
	if (dev->busy != 0)
		return EBUSY;
	error = call(dev, DESC(device_detach), dev->driver != NULL ? ENXIO : 0);
	if (error != 0)
		return error;
	if ((detached = METHOD_OF(detached, dev->parent, bus_child_detached)) !=
	    NULL)
		detached(dev->parent, dev);
	driver_dismiss(dev, site);
	return 0;
}

int
driver_suspend(device_t dev)
{
	return call(dev, DESC(device_suspend), 0);
}

int
driver_resume(device_t dev)
{
	return call(dev, DESC(device_resume), 0);
}

static int
probe_and_attach(device_t dev, m9e_site site)
{
	const int error = child_probe(dev, site);

	return error == 0 ? driver_attach(dev, site) : MAX(error, 0);
}

void
children_attach(device_t dev, m9e_site site)
{
	device_t child;

	TAILQ_FOREACH(child, &dev->children, sibling)
		probe_and_attach(child, site);
}

/* 9 stops a bus's children from first to last, and 13 from last to first. */
static device_t
first_to_stop(device_t dev)
{
	return LEGACY ? TAILQ_FIRST(&dev->children) :
			TAILQ_LAST(&dev->children, device_list);
}

static device_t
next_to_stop(device_t child)
{
	return LEGACY ? TAILQ_NEXT(child, sibling) :
			TAILQ_PREV(child, device_list, sibling);
}

static int
children_detach(device_t dev, m9e_site site)
{
	int error;

	for (device_t child = first_to_stop(dev); child != NULL;
	     child = next_to_stop(child))
		if ((error = driver_detach(child, site)) != 0)
			return error;
	return 0;
}

static void
identify(driver_t *driver, device_t bus)
{
	void (*const method)(driver_t *, device_t) =
	    (__typeof__(method))method_find(driver, DESC(device_identify));

	if (method != NULL)
		method(driver, bus);
}

static void
children_identify(device_t dev)
{
	driver_t *driver;

	for (size_t i = 0; (driver = driver_on(dev->devclass, i)) != NULL; i++)
		identify(driver, dev);
}

int
KERNEL(device_probe)(device_t dev)
{
	return child_probe(dev, M9E_CALLER);
}

int
KERNEL(device_attach)(device_t dev)
{
	return driver_attach(dev, M9E_CALLER);
}

int
KERNEL(device_probe_and_attach)(device_t dev)
{
	return probe_and_attach(dev, M9E_CALLER);
}

int
KERNEL(device_detach)(device_t dev)
{
	return driver_detach(dev, M9E_CALLER);
}

int
KERNEL(device_set_driver)(device_t dev, driver_t *driver)
{
	if (dev->state >= DS_ATTACHED)
		return EBUSY;
	driver_assign(dev, driver, M9E_CALLER);
	return 0;
}

int
KERNEL(bus_generic_probe)(device_t dev)
{
	children_identify(dev);
	return 0;
}

int
KERNEL(bus_generic_attach)(device_t dev)
{
	children_attach(dev, generic_site(dev, false, M9E_CALLER));
	return 0;
}

void
KERNEL(bus_identify_children)(device_t dev)
{
	children_identify(dev);
}

void
KERNEL(bus_attach_children)(device_t dev)
{
	children_attach(dev, M9E_CALLER);
}

int
KERNEL(bus_detach_children)(device_t dev)
{
	return children_detach(dev, M9E_CALLER);
}

#ifdef DETACH_DELETES_CHILDREN
int
KERNEL(bus_generic_detach)(device_t dev)
{
	const m9e_site site = generic_site(dev, true, M9E_CALLER);
	int error = children_detach(dev, site);

	while (error == 0 && !TAILQ_EMPTY(&dev->children))
		error = child_delete(TAILQ_FIRST(&dev->children), site);
	return error;
}
#else
int
KERNEL(bus_generic_detach)(device_t dev)
{
	if (dev->state != DS_ATTACHED || dev->busy != 0)
		return EBUSY;
	return children_detach(dev, generic_site(dev, true, M9E_CALLER));
}
#endif

int
KERNEL(bus_generic_shutdown)(device_t dev)
{
	for (device_t child = first_to_stop(dev); child != NULL;
	     child = next_to_stop(child))
		if (child->state >= DS_ATTACHED)
			call(child, DESC(device_shutdown), 0);
	return 0;
}

static void
resume_children(device_t from, device_t end)
{
	for (device_t child = from; child != end;
	     child = TAILQ_NEXT(child, sibling))
		driver_resume(child);
}

int
KERNEL(bus_generic_suspend)(device_t dev)
{
	int error;

	for (device_t child = first_to_stop(dev); child != NULL;
	     child = next_to_stop(child)) {
		if ((error = driver_suspend(child)) == 0)
			continue;
		if (LEGACY)
			resume_children(TAILQ_FIRST(&dev->children), child);
		else
			resume_children(TAILQ_NEXT(child, sibling), NULL);
		return error;
	}
	return 0;
}

int
KERNEL(bus_generic_resume)(device_t dev)
{
	resume_children(TAILQ_FIRST(&dev->children), NULL);
	return 0;
}

void
KERNEL(bus_generic_driver_added)(device_t dev, driver_t *driver)
{
	identify(driver, dev);
	children_attach(dev, M9E_CALLER);
}
#endif
