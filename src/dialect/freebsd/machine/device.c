/* device(9): the tree of devices, and what a driver asks of its own. */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
DESCRIPTOR(bus_child_deleted);

static const struct m9e_resource_spec child_spec = { "child device",
	"deleted" };

void
device_use(device_t dev, m9e_site site)
{
	m9e_require_live(dev, "device", site);
}

void
device_prepare(device_t dev, device_t parent, const char *name, int unit)
{
	device_t later = parent != NULL ? TAILQ_FIRST(&parent->children) : NULL;

	dev->parent = parent;
	dev->unit = unit;
	dev->has_any_unit = unit == -1;
	dev->has_fixed_class = name != NULL;
	dev->state = DS_NOTPRESENT;
	TAILQ_INIT(&dev->children);
	TAILQ_INIT(&dev->sysctl_context);
	sysctl_node_prepare(&dev->sysctl_node, &dev->sysctl_children);
	driver_assign(dev, NULL, NULL);
	if (name != NULL)
		class_join(class_named(name, NULL), dev);
	while (later != NULL && later->order <= dev->order)
		later = TAILQ_NEXT(later, sibling);
	if (later != NULL)
		TAILQ_INSERT_BEFORE(later, dev, sibling);
	else if (parent != NULL)
		TAILQ_INSERT_TAIL(&parent->children, dev, sibling);
}

device_t
child_add(
    device_t parent, u_int order, const char *name, int unit, m9e_site site)
{
	device_t child;

	device_use(parent, site);
	if (!LEGACY && name == NULL && unit != -1)
		m9e_panic(site,
		    "child device with wildcard name and specific unit number");
	if (class_member(class_named(name, site), unit) != NULL)
		return NULL;
	child = m9e_resource_get(&child_spec, sizeof(*child), M9E_NOWAIT, site);
	if (child == NULL)
		return NULL;
	child->order = order;
	device_prepare(child, parent, name, unit);
	return child;
}

static void
discard(device_t dev, m9e_site site)
{
	children_discard(dev, site);
	sysctl_context_free(&dev->sysctl_context, site);
	driver_assign(dev, NULL, site);
	class_leave(dev);
	TAILQ_REMOVE(&dev->parent->children, dev, sibling);
	m9e_resource_put(&child_spec, dev, "device_delete_child", site);
}

void
children_discard(device_t dev, m9e_site site)
{
	while (!TAILQ_EMPTY(&dev->children))
		discard(TAILQ_FIRST(&dev->children), site);
}

static int
children_delete(device_t dev, m9e_site site)
{
	int error = 0;

	while (error == 0 && !TAILQ_EMPTY(&dev->children))
		error = child_delete(TAILQ_FIRST(&dev->children), site);
	return error;
}

int
child_delete(device_t child, m9e_site site)
{
	void (*deleted)(device_t, device_t);
	int error;

	if (!m9e_resource_is_live(&child_spec, child))
		m9e_resource_put(
		    &child_spec, child, "device_delete_child", site);
	/* Before 11, its children go before it is detached. */
	if (__FreeBSD_version < 1100000 &&
	    (error = children_delete(child, site)) != 0)
		return error;
	if ((error = driver_detach(child, site)) != 0 ||
	    (error = children_delete(child, site)) != 0)
		return error;
	if ((deleted = METHOD_OF(deleted, child->parent, bus_child_deleted)) !=
	    NULL)
		deleted(child->parent, child);
	discard(child, site);
	return 0;
}

device_t
KERNEL(device_add_child)(device_t dev, const char *name, int unit)
{
	return child_add(dev, 0, name, unit, M9E_CALLER);
}

device_t
KERNEL(device_add_child_ordered)(
    device_t dev, u_int order, const char *name, int unit)
{
	return child_add(dev, order, name, unit, M9E_CALLER);
}

device_t
KERNEL(bus_generic_add_child)(
    device_t dev, u_int order, const char *name, int unit)
{
	return child_add(dev, order, name, unit, M9E_CALLER);
}

int
KERNEL(device_delete_child)(device_t dev __unused, device_t child)
{
	return child_delete(child, M9E_CALLER);
}

int
KERNEL(device_delete_children)(device_t dev)
{
	return children_delete(dev, M9E_CALLER);
}

device_t
KERNEL(device_find_child)(device_t dev, const char *name, int unit)
{
	device_t child, lowest = NULL;

	TAILQ_FOREACH(child, &dev->children, sibling)
		if (name != NULL && child->devclass != NULL &&
		    same_text(child->devclass->name, name) &&
		    (unit == -1 || unit == child->unit) &&
		    (lowest == NULL || child->unit < lowest->unit))
			lowest = child;
	return lowest;
}

int
KERNEL(device_get_children)(device_t dev, device_t **list, int *count)
{
	device_t child, *found = NULL;
	size_t n = 0;

	TAILQ_FOREACH(child, &dev->children, sibling)
		n++;
	if (n != 0 &&
	    (found = malloc_for(n * sizeof(device_t), KERNEL(M_TEMP), M_NOWAIT,
		 M9E_CALLER)) == NULL)
		return ENOMEM;
	*list = found;
	*count = (int)n;
	for (child = TAILQ_FIRST(&dev->children); n-- != 0;
	     child = TAILQ_NEXT(child, sibling))
		*found++ = child;
	return 0;
}

static device_state_t
state_of(device_t dev)
{
#if __FreeBSD_version < 1400000
	if (dev->state == DS_ATTACHED && dev->busy != 0)
		return DS_BUSY;
#endif
	return dev->state;
}

#define GETTER(type, name, value)            \
	type KERNEL(name)(device_t dev)      \
	{                                    \
		device_use(dev, M9E_CALLER); \
		return value;                \
	}

GETTER(const char *, device_get_desc, dev->description)
GETTER(devclass_t, device_get_devclass, dev->devclass)
GETTER(driver_t *, device_get_driver, dev->driver)
GETTER(uint32_t, device_get_flags, dev->flags)
GETTER(void *, device_get_ivars, dev->ivars)
GETTER(const char *, device_get_nameunit,
    dev->devclass != NULL ? dev->nameunit : NULL)
GETTER(const char *, device_get_name,
    dev != NULL && dev->devclass != NULL ? dev->devclass->name : NULL)
GETTER(device_t, device_get_parent, dev->parent)
GETTER(void *, device_get_softc, dev->softc)
GETTER(device_state_t, device_get_state, state_of(dev))
GETTER(struct sysctl_ctx_list *, device_get_sysctl_ctx, &dev->sysctl_context)
GETTER(struct sysctl_oid *, device_get_sysctl_tree, &dev->sysctl_node)
GETTER(int, device_get_unit, dev->unit)
GETTER(int, device_is_alive, dev->state >= DS_ALIVE)
GETTER(int, device_is_attached, dev->state >= DS_ATTACHED)
GETTER(int, device_is_enabled, !dev->is_disabled)
GETTER(int, device_is_quiet, dev->is_quiet)

#define SETTER(name, statement, ...)                   \
	void KERNEL(name)(device_t dev, ##__VA_ARGS__) \
	{                                              \
		device_use(dev, M9E_CALLER);           \
		statement;                             \
	}

SETTER(device_claim_softc, dev->has_foreign_softc = dev->softc != NULL)
SETTER(device_disable, dev->is_disabled = true)
SETTER(device_enable, dev->is_disabled = false)
SETTER(device_quiet, dev->is_quiet = true)
SETTER(device_verbose, dev->is_quiet = false)
SETTER(device_set_desc, dev->description = text, const char *text)
SETTER(device_set_flags, dev->flags = flags, uint32_t flags)
SETTER(device_set_ivars, dev->ivars = ivars, void *ivars)

/* A busy device keeps its parents from detaching too. */
void
KERNEL(device_busy)(device_t dev)
{
	device_use(dev, M9E_CALLER);
	if (dev->state < DS_ATTACHING && __FreeBSD_version < 1400000)
		m9e_panic(
		    M9E_CALLER, "device_busy: called for unattached device");
	while (dev != NULL && dev->busy++ == 0)
		dev = dev->parent;
}

void
KERNEL(device_unbusy)(device_t dev)
{
	if (dev->busy == 0)
		m9e_panic(M9E_CALLER,
		    "device_unbusy: called for non-busy device %s",
		    dev->nameunit);
	while (dev != NULL && --dev->busy == 0)
		dev = dev->parent;
}

void
KERNEL(device_set_desc_copy)(device_t dev, const char *text)
{
	char copy[DESCRIPTION_SIZE];

	if (text == NULL) {
		dev->description = NULL;
		return;
	}
	m9e_format(copy, sizeof(copy), "%s", text);
	dev->description =
	    __builtin_memcpy(dev->description_copy, copy, sizeof(copy));
}

void
KERNEL(device_set_descf)(device_t dev, const char *fmt, ...)
{
	char copy[DESCRIPTION_SIZE];
	__builtin_va_list ap;

	__builtin_va_start(ap, fmt);
	m9e_vformat(copy, sizeof(copy), fmt, ap);
	__builtin_va_end(ap);
	dev->description =
	    __builtin_memcpy(dev->description_copy, copy, sizeof(copy));
}

void
KERNEL(device_set_softc)(device_t dev, void *softc)
{
	if (dev->softc != NULL && !dev->has_foreign_softc)
		m9e_softc_free(dev->softc, M9E_CALLER);
	dev->softc = softc;
	dev->has_foreign_softc = softc != NULL;
}

void
KERNEL(device_free_softc)(void *softc)
{
	m9e_softc_free(softc, M9E_CALLER);
}

int
KERNEL(device_print_prettyname)(device_t dev)
{
	return console_printf("%s: ",
	    dev != NULL && dev->devclass != NULL ? dev->nameunit : "unknown");
}

int
KERNEL(device_printf)(device_t dev, const char *fmt, ...)
{
	__builtin_va_list ap;
	int length;

	device_use(dev, M9E_CALLER);
	length = KERNEL(device_print_prettyname)(dev);
	__builtin_va_start(ap, fmt);
	length += m9e_vprintf(fmt, ap);
	__builtin_va_end(ap);
	return length;
}

/* The loader gave no hints. */
int
KERNEL(resource_int_value)(const char *name __unused, int unit __unused,
    const char *hint __unused, int *value __unused)
{
	return ENOENT;
}

int
KERNEL(resource_long_value)(const char *name __unused, int unit __unused,
    const char *hint __unused, long *value __unused)
{
	return ENOENT;
}

int
KERNEL(resource_string_value)(const char *name __unused, int unit __unused,
    const char *hint __unused, const char **value __unused)
{
	return ENOENT;
}

int
KERNEL(resource_disabled)(const char *name __unused, int unit __unused)
{
	return 0;
}

void
KERNEL(bus_enumerate_hinted_children)(device_t dev __unused)
{
}
#endif
