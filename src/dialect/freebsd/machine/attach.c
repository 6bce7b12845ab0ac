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

/* A site is a return address, and so names what lies before it. */
m9e_site
driver_site(const driver_t *driver, bool at_detach, m9e_site otherwise)
{
	void (*const method)(void) = driver == NULL ?
	    NULL :
	    method_find(__DECONST(driver_t *, driver),
		at_detach ? DESC(device_detach) : DESC(device_attach));

	return method != NULL ? (const char *)(uintptr_t)method + 1 : otherwise;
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

int
driver_probe(device_t dev, driver_t *driver, m9e_site site)
{
	int bid;

	driver_assign(dev, driver, site);
	if (dev->devclass == NULL)
		class_join(class_named(driver->name, site), dev);
	bid = call(dev, DESC(device_probe), ENXIO);
	/* The lowest bids are for a child that was added by the driver's name.
	 */
	if (bid <= 0 && (bid > BUS_PROBE_NOWILDCARD || dev->has_fixed_class)) {
		dev->state = DS_ALIVE;
		return 0;
	}
	driver_dismiss(dev, site);
	return ENXIO;
}

/* The first driver to accept a child has it. */
static int
child_probe(device_t dev, m9e_site site)
{
	bool refused = false;
	driver_t *driver;

	device_use(dev, site);
	if (dev->state >= DS_ALIVE || dev->is_disabled)
		return -1;
	for (size_t i = 0;
	     (driver = driver_on(dev->parent->devclass, i)) != NULL; i++) {
		if (dev->has_fixed_class &&
		    !same_text(driver->name, dev->devclass->name))
			continue;
		if (driver_probe(dev, driver, site) == 0)
			return 0;
		refused = true;
	}
	if (refused)
		return ENXIO;
	driver_assign(dev, NULL, site);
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

static int
children_detach(device_t dev, m9e_site site)
{
	device_t child;
	int error;

	TAILQ_FOREACH(child, &dev->children, sibling)
		if ((error = driver_detach(child, site)) != 0)
			return error;
	return 0;
}

static void
children_identify(device_t dev)
{
	void (*identify)(driver_t *, device_t);
	driver_t *driver;

	for (size_t i = 0; (driver = driver_on(dev->devclass, i)) != NULL;
	     i++) {
		identify = (__typeof__(identify))method_find(
		    driver, DESC(device_identify));
		if (identify != NULL)
			identify(driver, dev);
	}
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
	children_attach(dev, M9E_CALLER);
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
	int error = children_detach(dev, M9E_CALLER);

	while (error == 0 && !TAILQ_EMPTY(&dev->children))
		error = child_delete(TAILQ_FIRST(&dev->children), M9E_CALLER);
	return error;
}
#else
int
KERNEL(bus_generic_detach)(device_t dev)
{
	return dev->state == DS_ATTACHED ? children_detach(dev, M9E_CALLER) :
					   EBUSY;
}
#endif

int
KERNEL(bus_generic_shutdown)(device_t dev)
{
	device_t child;

	TAILQ_FOREACH(child, &dev->children, sibling)
		call(child, DESC(device_shutdown), 0);
	return 0;
}

static void
resume_children_before(device_t dev, device_t end)
{
	for (device_t child = TAILQ_FIRST(&dev->children); child != end;
	     child = TAILQ_NEXT(child, sibling))
		driver_resume(child);
}

int
KERNEL(bus_generic_suspend)(device_t dev)
{
	device_t child;
	int error;

	TAILQ_FOREACH(child, &dev->children, sibling)
		if ((error = driver_suspend(child)) != 0) {
			resume_children_before(dev, child);
			return error;
		}
	return 0;
}

int
KERNEL(bus_generic_resume)(device_t dev)
{
	resume_children_before(dev, NULL);
	return 0;
}

void
KERNEL(bus_generic_driver_added)(device_t dev, driver_t *driver __unused)
{
	children_attach(dev, M9E_CALLER);
}

int
KERNEL(bus_print_child_header)(device_t dev __unused, device_t child)
{
	return console_printf("%s: <%s>", child->nameunit,
	    child->description != NULL ? child->description : "");
}

int
KERNEL(bus_print_child_footer)(device_t dev, device_t child __unused)
{
	return console_printf(" on %s\n", dev->nameunit);
}

int
KERNEL(bus_generic_print_child)(device_t dev, device_t child)
{
	const int length = KERNEL(bus_print_child_header)(dev, child);

	return length + KERNEL(bus_print_child_footer)(dev, child);
}

int
KERNEL(bus_generic_read_ivar)(device_t dev __unused, device_t child __unused,
    int which __unused, uintptr_t *result __unused)
{
	return ENOENT;
}

int
KERNEL(bus_generic_write_ivar)(device_t dev __unused, device_t child __unused,
    int which __unused, uintptr_t value __unused)
{
	return ENOENT;
}

/* The machine has no NUMA topology. */
int
KERNEL(bus_get_domain)(device_t dev __unused, int *domain __unused)
{
	return ENOENT;
}

void
KERNEL(bus_topo_lock)(void)
{
	Giant_pickup(1, M9E_CALLER);
}

void
KERNEL(bus_topo_unlock)(void)
{
	m9e_lock_release(GIANT, M9E_EXCLUSIVE, M9E_CALLER);
}

/* No device is pulled out before its driver has been detached. */
int
KERNEL(bus_child_present)(device_t child __unused)
{
	return -1;
}
#endif
