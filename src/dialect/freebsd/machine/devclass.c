/* devclass(9), and the modules that give a bus its drivers. */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
#define DEVCLASSES_MAX 256
#define DRIVERS_MAX    256

/* They outlive a reset, emptied, as a driver's pointer to its own does. */
static struct devclass classes[DEVCLASSES_MAX];
static size_t class_count;

static struct loaded {
	devclass_t bus;
	driver_t *driver;
} drivers[DRIVERS_MAX];
static size_t driver_count;

static devclass_t
find(const char *name)
{
	for (size_t i = 0; name != NULL && i < class_count; i++)
		if (__builtin_strncmp(
			classes[i].name, name, CLASS_NAME_SIZE - 1) == 0)
			return &classes[i];
	return NULL;
}

devclass_t
class_named(const char *name, m9e_site site)
{
	devclass_t class = find(name);

	if (class != NULL || name == NULL)
		return class;
	if (class_count == DEVCLASSES_MAX)
		m9e_panic(site, "the program has over %d device classes",
		    DEVCLASSES_MAX);
	class = &classes[class_count++];
	m9e_format(class->name, sizeof(class->name), "%s", name);
	return class;
}

void
classes_reset(void)
{
	for (size_t i = 0; i < class_count; i++)
		LIST_INIT(&classes[i].devices);
	driver_count = 0;
}

device_t
class_member(devclass_t class, int unit)
{
	device_t dev = class != NULL ? LIST_FIRST(&class->devices) : NULL;

	while (dev != NULL && dev->unit != unit)
		dev = LIST_NEXT(dev, classmate);
	return dev;
}

static int
free_unit(devclass_t class, int unit)
{
	while (class_member(class, unit) != NULL)
		unit++;
	return unit;
}

int
class_join(devclass_t class, device_t dev)
{
	if (dev->has_any_unit)
		dev->unit = free_unit(class, 0);
	else if (class_member(class, dev->unit) != NULL)
		return EEXIST;
	dev->devclass = class;
	LIST_INSERT_HEAD(&class->devices, dev, classmate);
	m9e_format(dev->nameunit, sizeof(dev->nameunit), "%s%d", class->name,
	    dev->unit);
	return 0;
}

void
class_leave(device_t dev)
{
	if (dev->devclass == NULL)
		return;
	LIST_REMOVE(dev, classmate);
	dev->devclass = NULL;
	if (dev->has_any_unit)
		dev->unit = -1;
}

devclass_t
KERNEL(devclass_create)(const char *name)
{
	return class_named(name, M9E_CALLER);
}

devclass_t
KERNEL(devclass_find)(const char *name)
{
	pci_bus();
	return find(name);
}

const char *
KERNEL(devclass_get_name)(devclass_t class)
{
	return class->name;
}

device_t
KERNEL(devclass_get_device)(devclass_t class, int unit)
{
	return class_member(class, unit);
}

void *
KERNEL(devclass_get_softc)(devclass_t class, int unit)
{
	device_t dev = class_member(class, unit);

	return dev != NULL ? dev->softc : NULL;
}

int
KERNEL(devclass_find_free_unit)(devclass_t class, int unit)
{
	return free_unit(class, unit);
}

static int
member_count(devclass_t class)
{
	device_t dev;
	int count = 0;

	LIST_FOREACH(dev, &class->devices, classmate)
		count++;
	return count;
}

int
KERNEL(devclass_get_count)(devclass_t class)
{
	return member_count(class);
}

static int
unit_limit(devclass_t class)
{
	device_t dev;
	int limit = 0;

	LIST_FOREACH(dev, &class->devices, classmate)
		limit = MAX(limit, dev->unit + 1);
	return limit;
}

int
KERNEL(devclass_get_maxunit)(devclass_t class)
{
	return class != NULL ? unit_limit(class) : -1;
}

int
KERNEL(devclass_get_devices)(devclass_t class, device_t **list, int *count)
{
	device_t *found =
	    malloc_for((size_t)member_count(class) * sizeof(device_t),
		KERNEL(M_TEMP), M_NOWAIT, M9E_CALLER);

	if (found == NULL)
		return ENOMEM;
	*list = found;
	*count = member_count(class);
	for (int unit = 0; unit < unit_limit(class); unit++)
		if (class_member(class, unit) != NULL)
			*found++ = class_member(class, unit);
	return 0;
}

driver_t *
driver_on(devclass_t bus, size_t index)
{
	for (size_t i = 0; i < driver_count; i++)
		if (drivers[i].bus == bus && index-- == 0)
			return drivers[i].driver;
	return NULL;
}

/* A driver that is the kernel's, such as miibus, gets only a blank child. */
static void
driver_add(const struct driver_module_data *data, m9e_site site)
{
	driver_t *driver = data->dmd_driver;

	if (m9e_is_trap(driver))
		return;
	if (data->dmd_devclass != NULL && !m9e_is_trap(data->dmd_devclass))
		*data->dmd_devclass = class_named(driver->name, site);
	if (m9e_in_library(driver))
		return;
	if (driver_count == DRIVERS_MAX)
		m9e_panic(site, "the program has over %d drivers", DRIVERS_MAX);
	ops_of(driver);
	drivers[driver_count++] =
	    (struct loaded){ class_named(data->dmd_busname, site), driver };
}

static device_t
driven_by(const struct loaded *l)
{
	devclass_t class = find(l->driver->name);
	device_t dev = class != NULL ? LIST_FIRST(&class->devices) : NULL;

	while (dev != NULL &&
	    (dev->driver != l->driver || dev->state < DS_ATTACHED ||
		dev->parent->devclass != l->bus))
		dev = LIST_NEXT(dev, classmate);
	return dev;
}

static int
driver_remove(const struct driver_module_data *data, m9e_site site)
{
	struct loaded *l = drivers;
	device_t dev;
	int error;

	while (l < &drivers[driver_count] &&
	    (l->driver != data->dmd_driver ||
		l->bus != find(data->dmd_busname)))
		l++;
	if (l == &drivers[driver_count])
		return 0;
	while ((dev = driven_by(l)) != NULL)
		if ((error = driver_detach(
			 dev, driver_site(l->driver, true, site))) != 0)
			return error;
	*l = drivers[--driver_count];
	return 0;
}

int
KERNEL(driver_module_handler)(struct module *module, int event, void *arg)
{
	const struct driver_module_data *data = arg;
	int error = 0;

	if (event == MOD_UNLOAD)
		error = driver_remove(data, M9E_CALLER);
	else if (event != MOD_LOAD && event != MOD_QUIESCE)
		return EOPNOTSUPP;
	if (error == 0 && data->dmd_chainevh != NULL)
		error = data->dmd_chainevh(module, event, data->dmd_chainarg);
	if (event != MOD_LOAD)
		return error;
	/* The kernel adds the driver whatever its own handler said. */
	driver_add(data, M9E_CALLER);
	return 0;
}

const struct driver_module_data *
module_driver(const moduledata_t *module)
{
	return module->evhand == KERNEL(driver_module_handler) ? module->priv :
								 NULL;
}
#endif
