/*
 * A driver's life.  The files under test are one linker file.  If they have a
 * driver for a bus, that is checked with every module loaded beforehand.  If
 * not, the modules are themselves the driver, and attach is kldload.
 */
#include "dialect/freebsd/machine/cdev.h"

#ifdef HAS_CDEV
#ifndef M9_KERNEL_TREE
/* Interfaces need a tree. */
#define interfaces_watch() ((void)0)
#define interfaces_open()  ((void)0)
#define interfaces_close() ((void)0)
#define interfaces_reset() ((void)0)
#endif

/* What m9e_device_data() holds. */
struct plugged {
	device_t dev; /* NULL for a module */
	bool is_suspended;
};

static struct plugged *
plugged(struct m9_device *hardware)
{
	return m9e_device_data(hardware);
}

void
newbus_reset(void)
{
	classes_reset();
	hooks_reset();
	interfaces_reset();
	nodes_reset();
	pci_reset();
	requests_reset();
	sysctls_reset();
}

/* vgapci passes everything through to the PCI bus. */
static bool
is_on_pci(const struct driver_module_data *data)
{
	return same_text(data->dmd_busname, "pci") ||
	    same_text(data->dmd_busname, "vgapci");
}

/* The nth DRIVER_MODULE of the file being checked whose driver is here. */
static const struct driver_module_data *
declared(size_t n)
{
	const moduledata_t *m;

	for (size_t i = 0; (m = module_at(i)) != NULL; i++) {
		const struct driver_module_data *data = module_driver(m);

		if (data != NULL && m9e_in_main_file(m) &&
		    !m9e_is_trap(data->dmd_driver) &&
		    !m9e_in_library(data->dmd_driver) && n-- == 0)
			return data;
	}
	return NULL;
}

/* A driver is listed once, and not at all if it is a child of another. */
static bool
is_listed(size_t n)
{
	const struct driver_module_data *data = declared(n), *other;

	for (size_t i = 0; (other = declared(i)) != NULL; i++) {
		if (other->dmd_driver != data->dmd_driver) {
			if (!is_on_pci(data) &&
			    same_text(
				other->dmd_driver->name, data->dmd_busname))
				return false;
		} else if (is_on_pci(other) != is_on_pci(data) ?
			is_on_pci(other) :
			i < n)
			return false;
	}
	return true;
}

static bool
find_module(struct m9e_driver *driver)
{
	const moduledata_t *m;

	for (size_t i = 0; (m = module_at(i)) != NULL; i++)
		if (m9e_in_main_file(m) && module_driver(m) == NULL &&
		    m->evhand != NULL) {
			*driver =
			    (struct m9e_driver){ .sort = M9E_PSEUDO_DRIVER,
				    .name = m->name,
				    .attachment = m };
			return true;
		}
	return false;
}

static bool
find(size_t index, struct m9e_driver *driver)
{
	const struct driver_module_data *data;

	if (declared(0) == NULL)
		return index == 0 && find_module(driver);
	for (size_t i = 0; (data = declared(i)) != NULL; i++)
		if (is_listed(i) && index-- == 0) {
			*driver = (struct m9e_driver){ .sort = is_on_pci(data) ?
				    M9E_PCI_DRIVER :
				    M9E_OTHER_DRIVER,
				.name = data->dmd_driver->name,
				.bus = data->dmd_busname,
				.attachment = data->dmd_driver };
			return true;
		}
	return false;
}

static void
load_driver_modules(void *unused __unused)
{
	const moduledata_t *m;

	for (size_t i = 0; (m = module_at(i)) != NULL; i++)
		if (module_driver(m) != NULL)
			m9_module_load(m->name);
}

static void
load_modules(void *unused __unused)
{
	const moduledata_t *m;

	for (size_t i = 0; (m = module_at(i)) != NULL; i++)
		m9_module_load(m->name);
}

/* Plug a device in and probe it.  A test loads its other modules itself. */
static device_t
probe(const struct m9e_driver *driver, struct m9_device *hardware)
{
	const m9e_site site =
	    driver_site(driver->attachment, false, M9E_CALLER);
	device_t dev = pci_plug(hardware, site);
	int error;

	m9e_as_kernel(
	    driver->name != NULL ? load_modules : load_driver_modules, NULL);
	Giant_pickup(1, NULL);
	error =
	    driver_probe(dev, __DECONST(driver_t *, driver->attachment), site);
	Giant_drop(NULL);
	if (error == 0)
		return dev;
	pci_unplug(dev, site);
	return NULL;
}

struct trial {
	const struct m9e_driver *driver;
	struct m9_device *hardware;
	bool matches;
};

static void
try_probe(void *trial)
{
	struct trial *t = trial;
	device_t dev = probe(t->driver, t->hardware);

	if ((t->matches = dev != NULL))
		pci_unplug(dev, driver_site(dev->driver, false, M9E_CALLER));
}

/* A probe may keep resources for the attach that does not follow here. */
static bool
match(const struct m9e_driver *driver, struct m9_device *hardware)
{
	struct trial t = { .driver = driver, .hardware = hardware };

	m9e_as_kernel(try_probe, &t);
	return t.matches;
}

/* Unload the modules before this one, last first. */
static enum m9e_detach
kldunload(size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (module_at(i)->evhand == NULL)
			return M9E_NO_DETACH;
	while (count-- != 0)
		if (m9_module_unload(module_at(count)->name) != 0)
			return M9E_DETACH_REFUSED;
	return M9E_DETACHED;
}

static enum m9e_attach
kldload(void)
{
	const moduledata_t *m;

	for (size_t i = 0; (m = module_at(i)) != NULL; i++)
		if (m9_module_load(m->name) != 0) {
			if (kldunload(i) != M9E_DETACHED)
				m9_keep_all();
			return M9E_ATTACH_FAILED;
		}
	return M9E_ATTACHED;
}

static enum m9e_attach
attach(const struct m9e_driver *driver, struct m9_device *hardware)
{
	m9e_site site;
	device_t dev;
	int error;

	*plugged(hardware) = (struct plugged){ .dev = NULL };
	interfaces_watch();
	if (driver->sort == M9E_PSEUDO_DRIVER)
		return kldload();
	if ((dev = probe(driver, hardware)) == NULL)
		return M9E_ATTACH_FAILED;
	Giant_pickup(1, NULL);
	site = driver_site(dev->driver, false, M9E_CALLER);
	if ((error = driver_attach(dev, site)) != 0)
		pci_unplug(dev, site);
	else
		plugged(hardware)->dev = dev;
	Giant_drop(NULL);
	return error == 0 ? M9E_ATTACHED : M9E_ATTACH_FAILED;
}

static void
run_hooks(struct m9_device *hardware __unused)
{
	Giant_pickup(1, NULL);
	hooks_run();
	Giant_drop(NULL);
}

static void
open_all(struct m9_device *hardware __unused)
{
	interfaces_open();
	nodes_open();
#ifndef M9_KERNEL_TREE
	sysctls_use();
#endif
}

static void
close_all(struct m9_device *hardware __unused)
{
	nodes_close();
	interfaces_close();
}

static bool
has_open_nodes(struct m9_device *hardware __unused)
{
	const struct node *n;

	TAILQ_FOREACH(n, &device_nodes, link)
		if (n->is_open)
			return true;
	return false;
}

static void
finish_nodes(struct m9_device *hardware __unused)
{
	nodes_finish();
}

static void
suspend(struct m9_device *hardware)
{
	struct plugged *p = plugged(hardware);

	Giant_pickup(1, NULL);
	p->is_suspended = p->dev != NULL && driver_suspend(p->dev) == 0;
	Giant_drop(NULL);
}

static void
resume(struct m9_device *hardware)
{
	struct plugged *p = plugged(hardware);

	Giant_pickup(1, NULL);
	if (p->is_suspended)
		driver_resume(p->dev);
	p->is_suspended = false;
	Giant_drop(NULL);
}

static enum m9e_detach
detach(struct m9_device *hardware)
{
	device_t dev = plugged(hardware)->dev;
	size_t modules = 0;
	m9e_site site;
	int error = 0;

	if (dev == NULL) {
		while (module_at(modules) != NULL)
			modules++;
		return kldunload(modules);
	}
	/* A test may have unloaded the driver's module, which detaches it. */
	if (dev->driver != NULL && !driver_can_detach(dev))
		return M9E_NO_DETACH;
	Giant_pickup(1, NULL);
	site = driver_site(dev->driver, true, M9E_CALLER);
	if ((error = driver_detach(dev, site)) == 0)
		pci_unplug(dev, site);
	Giant_drop(NULL);
	return error == 0 ? M9E_DETACHED : M9E_DETACH_REFUSED;
}

const struct m9e_autoconf m9e_autoconf = { .find = find,
	.match = match,
	.attach_matches_again = true,
	.attach = attach,
	.run_hooks = run_hooks,
	.open = open_all,
	.close = close_all,
	.finish_nodes = finish_nodes,
	.has_open_nodes = has_open_nodes,
	.suspend = suspend,
	.resume = resume,
	.detach = detach };
#else
void
newbus_reset(void)
{
}
#endif
