/*
 * The steps of a driver's life, as NetBSD takes them.  A device is found at
 * boot, and later detached as "drvctl -d" would.
 */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#include <sys/module.h>

_Static_assert(sizeof(struct plug) <= M9E_DEVICE_DATA, "a plug must fit");

struct question {
	struct plug *plug;
	int answer;
};

static struct plug *
plug_of(struct m9_device *device)
{
	return m9e_device_data(device);
}

/* The modules of the code under test in turn, or NULL. */
static const struct modinfo *
own_module(size_t index)
{
	const struct modinfo *m;

	for (size_t i = 0; (m = module_at(i)) != NULL; i++)
		if (!m9e_in_library(m->mi_modcmd) && index-- == 0)
			break;
	return m;
}

/* A file with nothing else is checked as its module. */
static bool
find(size_t index, struct m9e_driver *d)
{
	if (drivers_find(0, d))
		return drivers_find(index, d);
	if (own_module(index) == NULL)
		return false;
	*d = (struct m9e_driver){ .sort = M9E_PSEUDO_DRIVER,
		.name = own_module(index)->mi_name };
	return true;
}

static cfdata_t
entry_of(const struct m9e_driver *d)
{
	return table_entry(d->attachment, d->cfdriver, d->name);
}

/* What the kernel has done for a built-in driver before it finds a device. */
static void
build_in(void *plug)
{
	static unsigned long done;
	const struct plug *p = plug;
	const struct modinfo *m;

	if (done == boot_number)
		return;
	done = boot_number;
	tables_name_drivers();
	sysctls_set_up();
	/* A hand-written test loads the modules that it wants. */
	if (p->driver->sort == M9E_PCI_DRIVER && m9e_symbol(0) != NULL)
		for (size_t i = 0; (m = own_module(i)) != NULL; i++)
			m9_module_load(m->mi_name);
}

static void
ask_match(void *question)
{
	struct question *q = question;
	struct pci_attach_args pa;

	describe_device(q->plug->device, &pa);
	q->answer =
	    config_match(autoconf_pci_bus(), entry_of(q->plug->driver), &pa);
}

static bool
match(const struct m9e_driver *d, struct m9_device *device)
{
	struct plug p = { .device = device, .driver = d };
	struct question q = { &p, 0 };

	/* Not in attach, which is judged by the outermost function that runs.
	 */
	m9e_as_kernel(build_in, &p);
	m9_autoconf(ask_match, &q);
	return q.answer > 0;
}

static void
attach_device(void *plug)
{
	struct plug *p = plug;
	device_t bus = autoconf_pci_bus();
	struct pci_attach_args pa;

	describe_device(p->device, &pa);
	p->self = autoconf_make(bus, entry_of(p->driver),
	    &(int){ (int)pa.pa_device },
	    SITE_OF(
		((const struct cfattach *)p->driver->attachment)->ca_attach));
	m9_keep(p->self);
	printf("%s at pci0 dev %u function 0", p->self->dv_xname, pa.pa_device);
	p->self->dv_cfattach->ca_attach(bus, p->self, &pa);
	hooks_run_deferred(p->self);
	/* One that gave up on only a part of its device is still in use. */
	if (m9_injected() != 0 && autoconf_serves_child(p->self))
		m9e_published();
}

static void
attach_cold(void *plug)
{
	hooks_begin_boot();
	m9_autoconf(attach_device, plug);
}

static void
call_pseudo_attach(void *plug)
{
	const struct plug *p = plug;

	((void (*)(int))(uintptr_t)p->driver->attachment)(1);
}

/*
 * fooattach() has no opposite, and the boot calls it once.  So where there is a
 * module too, only what that does is undone and judged.
 */
static void
attach_pseudo(void *plug)
{
	static unsigned long attached;
	struct plug *p = plug;

	if (p->driver->attachment == NULL)
		p->module = p->driver->name;
	else if (own_module(0) != NULL)
		p->module = own_module(0)->mi_name;
	if (p->module == NULL && p->driver->attachment != NULL) {
		call_pseudo_attach(p);
		return;
	}
	if (m9_module_load(p->module) != 0) {
		p->driver = NULL;
		return;
	}
	if (p->driver->attachment != NULL && attached != boot_number)
		m9e_as_kernel(call_pseudo_attach, p);
	attached = boot_number;
}

static enum m9e_attach
attach(const struct m9e_driver *d, struct m9_device *device)
{
	struct plug *p = plug_of(device);
	enum m9e_attach result = M9E_ATTACH_RETURNED;

	*p = (struct plug){ .device = device, .driver = d };
	if (d->sort == M9E_PSEUDO_DRIVER) {
		m9e_as_kernel(build_in, p);
		network_watch(p, attach_pseudo);
		result = p->driver != NULL ? M9E_ATTACHED : M9E_ATTACH_FAILED;
	} else
		network_watch(p, attach_cold);
	p->driver = NULL;
	return result;
}

static void
finish_boot(void *unused __unused)
{
	hooks_finish_boot();
}

static void
run_hooks(struct m9_device *device)
{
	network_watch(plug_of(device), finish_boot);
}

static void
open_device(struct m9_device *device)
{
	network_open(plug_of(device));
	nodes_open(plug_of(device));
	sensors_read();
	sysctls_read();
}

static void
close_device(struct m9_device *device)
{
	nodes_close(plug_of(device));
	network_close(plug_of(device));
}

static bool
has_open_nodes(struct m9_device *device)
{
	return plug_of(device)->node_count != 0;
}

static void
finish_nodes(struct m9_device *device)
{
	nodes_finish(plug_of(device));
}

static void
suspend(struct m9_device *device)
{
	if (plug_of(device)->self != NULL)
		pmf_sleep(plug_of(device)->self);
}

static void
resume(struct m9_device *device)
{
	if (plug_of(device)->self != NULL)
		pmf_wake(plug_of(device)->self);
}

static enum m9e_detach
unload(const char *module)
{
	const int error = module != NULL ? m9_module_unload(module) : ENOTTY;

	if (error == ENOTTY || error == EOPNOTSUPP)
		return M9E_NO_DETACH;
	return error == 0 ? M9E_DETACHED : M9E_DETACH_REFUSED;
}

/* A driver may give a function of ours as its own, which no report names. */
static m9e_site
detach_site(const struct cfattach *ca)
{
	if (ca->ca_detach == config_detach_children)
		return NULL;
	return SITE_OF(ca->ca_detach);
}

/* The kernel is not told that an attach failed, so it detaches that too. */
static enum m9e_detach
detach(struct m9_device *device)
{
	struct plug *p = plug_of(device);

	if (p->self == NULL)
		return unload(p->module);
	if (p->self->dv_cfattach->ca_detach == NULL)
		return M9E_NO_DETACH;
	if (autoconf_detach(p->self, 0, detach_site(p->self->dv_cfattach)) != 0)
		return M9E_DETACH_REFUSED;
	p->self = NULL;
	return M9E_DETACHED;
}

void
devices_reset(void)
{
	autoconf_reset();
	tables_reset();
	hooks_reset();
	nodes_reset();
	registry_reset();
	sysctls_reset();
#if HAS_NETWORK
	network_reset();
#endif
}

const struct m9e_autoconf m9e_autoconf = {
	.find = find,
	.match = match,
	.attach = attach,
	.run_hooks = run_hooks,
	.open = open_device,
	.close = close_device,
	.finish_nodes = finish_nodes,
	.has_open_nodes = has_open_nodes,
	.suspend = suspend,
	.resume = resume,
	.detach = detach,
	.publishers =
	    (const char *const[]){ "if_attach", "if_register", "config_found",
		"config_found7", "config_found_ia", "config_found_sm_loc",
		"audio_attach_mi", "midi_attach_mi", "wdcattach",
		"sysmon_envsys_register", "sysmon_wdog_register", NULL },
};

#endif
