/* pmf(9).  The bus does nothing to a device that is suspended. */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#include "engine/work.h"

typedef bool transition(device_t, const pmf_qual_t *);
typedef void event_handler(device_t);

struct event {
	device_t dev;
	pmf_generic_event_t sort;
};

/* Added to the event's number in a registration. */
#define GLOBAL 0x100

static const struct m9e_resource_spec handler_spec = { "pmf event handler",
	"deregistered" };
static const struct m9e_resource_spec bus_spec = { "pmf registration",
	"deregistered" };
static const struct m9e_resource_spec event_spec = { "pmf event", "delivered" };

static const device_suspensor_t by_system = { .ds_name = "system" };
static const device_suspensor_t by_self = { .ds_name = "self" };
static const pmf_qual_t as_system = { &by_system, DEVACT_LEVEL_FULL };
static const pmf_qual_t as_self = { &by_self, DEVACT_LEVEL_DRIVER };

const pmf_qual_t *const KERNEL(PMF_Q_NONE) = &as_system;
const pmf_qual_t *const KERNEL(PMF_Q_SELF) = &as_self;

bool
KERNEL(device_pmf_is_registered)(device_t dev)
{
	return (dev->dv_flags & DVF_POWER_HANDLERS) != 0;
}

/* It cannot fail, but pci(4) allocates for its child, and only that frees it.
 */
bool
KERNEL(pmf_device_register1)(device_t dev, transition *suspend,
    transition *resume, bool (*shutdown)(device_t, int) __unused)
{
	if (dev->dv_parent == autoconf_pci_bus() &&
	    registration_next(&bus_spec, dev, NULL) == NULL) {
		m9e_may_sleep("pmf_device_register", NULL, M9E_CALLER);
		registration_add(&bus_spec, dev, M9E_CALLER);
	}
	dev->dv_driver_suspend = suspend;
	dev->dv_driver_resume = resume;
	dev->dv_flags |= DVF_POWER_HANDLERS;
	return true;
}

void
KERNEL(pmf_device_deregister)(device_t dev)
{
	struct registration *r = registration_next(&bus_spec, dev, NULL);

	m9e_may_sleep("pmf_device_deregister", NULL, M9E_CALLER);
	if (r != NULL)
		registration_end(r, "pmf_device_deregister", M9E_CALLER);
	dev->dv_driver_suspend = dev->dv_driver_resume = NULL;
	dev->dv_class_suspend = dev->dv_class_resume = NULL;
	dev->dv_flags &= ~DVF_POWER_HANDLERS;
}

void
KERNEL(pmf_self_suspensor_init)(
    device_t dev, device_suspensor_t *suspensor, pmf_qual_t *q)
{
	suspensor->ds_delegator = &by_self;
	m9e_format(suspensor->ds_name, sizeof(suspensor->ds_name), "%s-self",
	    dev->dv_xname);
	*q = (pmf_qual_t){ suspensor, DEVACT_LEVEL_DRIVER };
}

/* A device stays suspended until all who asked for that have let it go. */
static bool
add_suspensor(device_t dev, const device_suspensor_t *who)
{
	const device_suspensor_t **all = dev->dv_bus_suspensors, **slot = NULL;

	for (size_t i = 0; i < DEVICE_SUSPENSORS_MAX; i++)
		if (all[i] == who || (all[i] == NULL && slot == NULL))
			slot = &all[i];
	if (slot != NULL)
		*slot = who;
	return slot != NULL;
}

/* Return whether any are left. */
static bool
remove_suspensor(device_t dev, const device_suspensor_t *who)
{
	const device_suspensor_t **all = dev->dv_bus_suspensors;
	bool any = false;

	for (size_t i = 0; i < DEVICE_SUSPENSORS_MAX; i++) {
		if (all[i] != NULL &&
		    (all[i] == who || all[i]->ds_delegator == who))
			all[i] = NULL;
		any |= all[i] != NULL;
	}
	return any;
}

/* Put one level in the state asked for; fn is called if q reaches that level.
 */
static bool
change(device_t dev, const pmf_qual_t *q, devact_level_t level, transition *fn,
    bool suspended)
{
	static const int flags[] = { [DEVACT_LEVEL_CLASS] = DVF_CLASS_SUSPENDED,
		[DEVACT_LEVEL_DRIVER] = DVF_DRIVER_SUSPENDED,
		[DEVACT_LEVEL_BUS] = DVF_BUS_SUSPENDED };

	if (((dev->dv_flags & flags[level]) != 0) == suspended)
		return true;
	if (q->pq_actlvl <= level && fn != NULL && !fn(dev, q))
		return false;
	if (suspended)
		dev->dv_flags |= flags[level];
	else
		dev->dv_flags &= ~flags[level];
	return true;
}

static bool
suspend(device_t dev, const pmf_qual_t *q)
{
	return (dev->dv_flags & DVF_POWER_HANDLERS) != 0 &&
	    add_suspensor(dev, q->pq_suspensor) &&
	    change(dev, q, DEVACT_LEVEL_CLASS, dev->dv_class_suspend, true) &&
	    change(dev, q, DEVACT_LEVEL_DRIVER, dev->dv_driver_suspend, true) &&
	    change(dev, q, DEVACT_LEVEL_BUS, NULL, true);
}

static bool
resume(device_t dev, const pmf_qual_t *q)
{
	if ((dev->dv_flags & DVF_POWER_HANDLERS) == 0)
		return false;
	if (remove_suspensor(dev, q->pq_suspensor))
		return true;
	return change(dev, q, DEVACT_LEVEL_BUS, NULL, false) &&
	    change(dev, q, DEVACT_LEVEL_DRIVER, dev->dv_driver_resume, false) &&
	    change(dev, q, DEVACT_LEVEL_CLASS, dev->dv_class_resume, false);
}

/* A blank child has no handlers, but is taken to have. */
static bool
is_blank(device_t dev)
{
	return dev->dv_cfattach != NULL && dev->dv_cfattach->ca_attach == NULL;
}

static bool
suspend_subtree(device_t top, const pmf_qual_t *q)
{
	for (device_t dev = NULL; (dev = autoconf_next(dev)) != NULL;)
		if (dev->dv_parent == top && !suspend_subtree(dev, q))
			return false;
	return is_blank(top) || suspend(top, q);
}

static bool
resume_subtree(device_t top, const pmf_qual_t *q)
{
	if (!is_blank(top) && !resume(top, q))
		return false;
	for (device_t dev = NULL; (dev = autoconf_next(dev)) != NULL;)
		if (dev->dv_parent == top && !resume_subtree(dev, q))
			return false;
	return true;
}

/* The system does not sleep if any device lacks handlers. */
static bool
all_have_handlers(device_t top)
{
	for (device_t dev = NULL; (dev = autoconf_next(dev)) != NULL;)
		if (autoconf_is_within(dev, top) && !is_blank(dev) &&
		    (dev->dv_flags & DVF_POWER_HANDLERS) == 0)
			return false;
	return true;
}

void
pmf_sleep(device_t top)
{
	if (all_have_handlers(top) && device_is_active(top))
		suspend_subtree(top, &as_system);
}

void
pmf_wake(device_t top)
{
	if (all_have_handlers(top) && device_is_enabled(top))
		resume_subtree(top, &as_system);
}

/* A transition takes the device's lock, if the device has handlers. */
static void
lock_device(device_t dev, const char *op, m9e_site site)
{
	if ((dev->dv_flags & DVF_POWER_HANDLERS) != 0)
		lockdebug_takes_mutex(op, site);
}

bool
KERNEL(pmf_device_suspend)(device_t dev, const pmf_qual_t *q)
{
	lock_device(dev, "pmf_device_suspend", M9E_CALLER);
	return suspend(dev, q);
}

bool
KERNEL(pmf_device_resume)(device_t dev, const pmf_qual_t *q)
{
	lock_device(dev, "pmf_device_resume", M9E_CALLER);
	return resume(dev, q);
}

bool
KERNEL(pmf_device_recursive_suspend)(device_t dev, const pmf_qual_t *q)
{
	lock_device(dev, "pmf_device_recursive_suspend", M9E_CALLER);
	return suspend_subtree(dev, q);
}

bool
KERNEL(pmf_device_recursive_resume)(device_t dev, const pmf_qual_t *q)
{
	if (device_is_active(dev))
		return true;
	return (dev->dv_parent == NULL ||
		   KERNEL(pmf_device_recursive_resume)(dev->dv_parent, q)) &&
	    resume(dev, q);
}

bool
KERNEL(pmf_device_subtree_resume)(device_t dev, const pmf_qual_t *q)
{
	return KERNEL(pmf_device_recursive_resume)(dev, q) &&
	    resume_subtree(dev, q);
}

bool
KERNEL(pmf_event_register)(
    device_t dev, pmf_generic_event_t event, event_handler *fn, bool global)
{
	struct registration *r;

	m9e_may_sleep("pmf_event_register", NULL, M9E_CALLER);
	r = registration_add(&handler_spec, dev, M9E_CALLER);
	r->function = (void (*)(void))fn;
	r->number = (int)event + (global ? GLOBAL : 0);
	return true;
}

void
KERNEL(pmf_event_deregister)(
    device_t dev, pmf_generic_event_t event, event_handler *fn, bool global)
{
	struct registration *r = NULL;

	while ((r = registration_next(&handler_spec, dev, r)) != NULL)
		if (r->function == (void (*)(void))fn &&
		    r->number == (int)event + (global ? GLOBAL : 0)) {
			registration_end(r, "pmf_event_deregister", M9E_CALLER);
			return;
		}
}

static void
deliver(void *event)
{
	const struct event e = *(struct event *)event;
	const struct registration *r = NULL;

	m9e_resource_put(&event_spec, event, "pmf", M9E_CALLER);
	while ((r = registration_next(&handler_spec, NULL, r)) != NULL)
		if (r->number == (int)e.sort + GLOBAL ||
		    (r->number == (int)e.sort && r->object == e.dev))
			((event_handler *)r->function)(__UNCONST(r->object));
}

bool
KERNEL(pmf_event_inject)(device_t dev, pmf_generic_event_t sort)
{
	static const struct m9e_work_spec spec = { .sort = "pmf event",
		.run = deliver,
		.level = M9E_PROCESS,
		.queue = &spec };
	struct event *e =
	    m9e_resource_get(&event_spec, sizeof(*e), M9E_NOWAIT, M9E_CALLER);

	if (e == NULL)
		return false;
	m9_keep(e);
	*e = (struct event){ dev, sort };
	m9e_work_schedule(e, &spec, 0, M9E_CALLER);
	return true;
}

#endif
