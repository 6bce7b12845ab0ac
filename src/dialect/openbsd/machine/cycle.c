/*
 * The steps of a driver's life, as OpenBSD takes them: each under the kernel
 * lock.  A device is found at boot, and later pulled out of a hot-plug slot.
 */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE

_Static_assert(sizeof(struct plug) <= M9E_DEVICE_DATA, "a plug must fit");

struct step {
	void (*fn)(void *);
	void *arg;
};

struct question {
	struct plug *plug;
	int answer;
};

static struct plug *
plug_of(struct m9_device *device)
{
	return m9e_device_data(device);
}

static void
call_locked(void *step)
{
	const struct step *s = step;

	kernel_lock_call(true, s->fn, s->arg);
}

static void
call_cold(void (*fn)(void *), void *arg)
{
	m9_autoconf(call_locked, &(struct step){ fn, arg });
}

static struct cfdata *
entry_of(const struct m9e_driver *d)
{
	return autoconf_entry(d->attachment, d->cfdriver, d->name);
}

static void
ask_match(void *question)
{
	struct question *q = question;
	struct cfdata *cf = entry_of(q->plug->driver);
	struct pci_attach_args pa;

	describe_device(q->plug->device, &pa);
	q->answer = cf->cf_attach->ca_match(autoconf_pci_bus(), cf, &pa);
}

static bool
match(const struct m9e_driver *d, struct m9_device *device)
{
	struct plug p = { .device = device, .driver = d };
	struct question q = { &p, 0 };

	call_cold(ask_match, &q);
	return q.answer > 0;
}

static void
attach_driver(void *plug)
{
	struct plug *p = plug;
	const struct cfattach *ca = p->driver->attachment;
	struct pci_attach_args pa;

	if (p->driver->sort == M9E_PSEUDO_DRIVER) {
		((void (*)(int))(uintptr_t)p->driver->attachment)(1);
		return;
	}
	describe_device(p->device, &pa);
	p->softc = autoconf_make(
	    autoconf_pci_bus(), entry_of(p->driver), SITE_OF(ca->ca_attach));
	printf(
	    "%s at pci0 dev %u function 0", p->softc->dv_xname, pa.pa_device);
	autoconf_set_phase(AUTOCONF_ATTACHING);
	ca->ca_attach(autoconf_pci_bus(), p->softc, &pa);
	hooks_run_deferred(p->softc);
	autoconf_set_phase(AUTOCONF_IDLE);
	/* One that gave up only on an extra, such as sensors, is still in use.
	 */
	if (m9_injected() != 0 && autoconf_serves_child(p->softc))
		m9e_published();
}

static void
attach_watched(void *plug)
{
	network_watch((struct plug *)plug, attach_driver);
}

static enum m9e_attach
attach(const struct m9e_driver *d, struct m9_device *device)
{
	struct plug *p = plug_of(device);

	*p = (struct plug){ .device = device, .driver = d };
	nodes_list();
	call_cold(attach_watched, p);
	p->driver = NULL;
	return d->sort == M9E_PSEUDO_DRIVER ? M9E_ATTACHED :
					      M9E_ATTACH_RETURNED;
}

static void
run_deferred(void *unused)
{
	(void)unused;
	autoconf_set_phase(AUTOCONF_ATTACHING); /* that of the PCI bus */
	hooks_run_deferred(NULL);
	autoconf_set_phase(AUTOCONF_IDLE);
}

static void
run_mountroot(void *unused)
{
	(void)unused;
	hooks_run_mountroot();
}

static void
finish_boot(void *unused)
{
	call_cold(run_deferred, unused);
	m9_settle();
	kernel_lock_call(true, run_mountroot, unused);
}

static void
run_hooks(struct m9_device *device)
{
	network_watch(plug_of(device), finish_boot);
}

static void
open_all(void *plug)
{
	network_open((struct plug *)plug);
	nodes_open(plug);
}

static void
close_all(void *plug)
{
	nodes_close(plug);
	network_close((struct plug *)plug);
}

static void
open_device(struct m9_device *device)
{
	kernel_lock_call(true, open_all, plug_of(device));
}

static void
close_device(struct m9_device *device)
{
	kernel_lock_call(true, close_all, plug_of(device));
}

static void
finish_all_nodes(void *plug)
{
	nodes_finish(plug);
}

static bool
has_open_nodes(struct m9_device *device)
{
	return plug_of(device)->node_count != 0;
}

static void
finish_nodes(struct m9_device *device)
{
	kernel_lock_call(true, finish_all_nodes, plug_of(device));
}

struct activation {
	struct device *dev;
	int act;
	int error;
};

static void
call_activate(void *activation)
{
	struct activation *a = activation;

	if (a->dev != NULL)
		a->error = config_suspend(a->dev, a->act);
}

static int
activate(struct device *dev, int act)
{
	struct activation a = { dev, act, 0 };

	kernel_lock_call(true, call_activate, &a);
	return a.error;
}

/* Around the sleep itself, the system is cold and interrupts are off. */
static int
activate_cold(struct device *dev, int act)
{
	struct activation a = { dev, act, 0 };
	const int s = splhigh();

	call_cold(call_activate, &a);
	splx(s);
	return a.error;
}

/* A driver that refuses a step is given nothing more but DVACT_WAKEUP. */
static void
suspend(struct m9_device *device)
{
	struct plug *p = plug_of(device);

	sensors_pause(M9E_CALLER);
	p->is_suspended = activate(p->softc, DVACT_QUIESCE) == 0 &&
	    activate_cold(p->softc, DVACT_SUSPEND) == 0;
	if (p->is_suspended)
		activate_cold(p->softc, DVACT_POWERDOWN);
}

static void
resume(struct m9_device *device)
{
	struct plug *p = plug_of(device);

	if (p->is_suspended)
		activate_cold(p->softc, DVACT_RESUME);
	p->is_suspended = false;
	activate(p->softc, DVACT_WAKEUP);
	sensors_restart();
}

static void
ask_detach(void *question)
{
	struct question *q = question;
	struct device *dev = q->plug->softc;

	/* A panic that a test caught may have left an attach unfinished. */
	autoconf_set_phase(AUTOCONF_IDLE);
	q->answer = autoconf_detach(
	    dev, DETACH_FORCE, SITE_OF(dev->dv_cfdata->cf_attach->ca_detach));
}

/* The kernel is not told that an attach failed, so it detaches that too. */
static enum m9e_detach
detach(struct m9_device *device)
{
	struct question q = { plug_of(device), 0 };

	if (q.plug->softc == NULL ||
	    q.plug->softc->dv_cfdata->cf_attach->ca_detach == NULL)
		return M9E_NO_DETACH;
	kernel_lock_call(true, ask_detach, &q);
	if (q.answer != 0)
		return M9E_DETACH_REFUSED;
	q.plug->softc = NULL;
	return M9E_DETACHED;
}

void
devices_reset(void)
{
	autoconf_reset();
	hooks_reset();
	nodes_reset();
	sensors_reset();
}

const struct m9e_autoconf m9e_autoconf = {
	.find = drivers_find,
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
	.publishers = (const char *const[]){ "if_attach", "config_found",
	    "config_found_sm", "config_attach", "audio_attach_mi",
	    "atascsi_attach", "sensordev_install", NULL },
};

#endif
