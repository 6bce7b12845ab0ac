/*
 * A PCI driver whose interrupt starts a timer, and which on FreeBSD has a node.
 * Its detach is correct, but for the one bug that BUG names.
 */
#include "kernel.h"

#include <sys/conf.h>

#ifdef M9_FREEBSD
#include <sys/bus.h>
#include <sys/module.h>
#include <sys/rman.h>

#include <machine/resource.h>
#else
#include <sys/device.h>
#endif

#include <dev/pci/pcireg.h>
#include <dev/pci/pcivar.h>

enum bug {
	NO_BUG,
	TIMER_STOPPED_FIRST, /* so an interrupt can start it again */
	TIMER_NOT_DRAINED,
	BUFFER_FREED_FIRST /* while the node is still there */
};

#ifndef BUG
#define BUG NO_BUG
#endif

#define VENDOR 0x1234

struct buzzer_softc {
#if defined(M9_FREEBSD)
	struct resource *irq;
	struct cdev *node;
#else
#ifdef M9_OPENBSD
	struct device dev;
#endif
	pci_chipset_tag_t pc;
#endif
	void *handler;
	timer_handle timer;
	int *volatile buzzes;
};

static void
buzzer_timer(void *arg)
{
	struct buzzer_softc *sc = arg;

	ATOMIC_INC((unsigned *)sc->buzzes);
}

static int
buzzer_intr(void *arg)
{
	struct buzzer_softc *sc = arg;

	TIMER_START(&sc->timer, buzzer_timer, sc);
	return 1;
}

static void
buzzer_start(struct buzzer_softc *sc)
{
	sc->buzzes = ALLOCATE(int);
	TIMER_INIT(&sc->timer, buzzer_timer, sc);
}

static void disconnect(struct buzzer_softc *);

static int
buzzer_stop(struct buzzer_softc *sc)
{
	if (BUG == TIMER_STOPPED_FIRST)
		TIMER_DRAIN(&sc->timer);
	disconnect(sc);
	if (BUG == TIMER_NOT_DRAINED)
		TIMER_STOP(&sc->timer);
	else if (BUG != TIMER_STOPPED_FIRST)
		TIMER_DRAIN(&sc->timer);
	TIMER_FINI(&sc->timer);
	return 0;
}

#if defined(M9_FREEBSD)
static int
buzzer_ioctl(struct cdev *node, u_long command, caddr_t data, int flags,
    struct thread *td)
{
	const struct buzzer_softc *sc = node->si_drv1;

	return *sc->buzzes != 0 ? EBUSY : ENOTTY;
}

static struct cdevsw buzzer_cdevsw = {
	.d_version = D_VERSION, .d_name = "buzzer", .d_ioctl = buzzer_ioctl
};

static void
buzzer_ithread(void *arg)
{
	buzzer_intr(arg);
}

static int
buzzer_probe(device_t dev)
{
	return pci_get_vendor(dev) == VENDOR ? BUS_PROBE_DEFAULT : ENXIO;
}

static void
disconnect(struct buzzer_softc *sc)
{
	if (sc->handler != NULL)
		bus_teardown_intr(
		    rman_get_device(sc->irq), sc->irq, sc->handler);
}

static int
buzzer_detach(device_t dev)
{
	struct buzzer_softc *sc = device_get_softc(dev);

	if (BUG != BUFFER_FREED_FIRST)
		destroy_dev(sc->node);
	buzzer_stop(sc);
	RELEASE(sc->buzzes);
	if (BUG == BUFFER_FREED_FIRST)
		destroy_dev(sc->node);
	if (sc->irq != NULL)
		bus_release_resource(dev, SYS_RES_IRQ, 0, sc->irq);
	return 0;
}

static int
buzzer_attach(device_t dev)
{
	struct buzzer_softc *sc = device_get_softc(dev);
	int rid = 0;

	buzzer_start(sc);
	sc->node = make_dev(&buzzer_cdevsw, 0, 0, 0, 0600, "buzzer");
	sc->node->si_drv1 = sc;
	sc->irq = bus_alloc_resource_any(dev, SYS_RES_IRQ, &rid, RF_ACTIVE);
	if (sc->irq != NULL &&
	    bus_setup_intr(dev, sc->irq, INTR_TYPE_MISC | INTR_MPSAFE, NULL,
		buzzer_ithread, sc, &sc->handler) == 0)
		return 0;
	buzzer_detach(dev);
	return ENXIO;
}

static device_method_t buzzer_methods[] = { DEVMETHOD(
						device_probe, buzzer_probe),
	DEVMETHOD(device_attach, buzzer_attach),
	DEVMETHOD(device_detach, buzzer_detach), DEVMETHOD_END };

static driver_t buzzer_driver = { "buzzer", buzzer_methods,
	sizeof(struct buzzer_softc) };
static devclass_t buzzer_devclass;

DRIVER_MODULE(buzzer, pci, buzzer_driver, buzzer_devclass, NULL, NULL);
#else
#ifdef M9_OPENBSD
typedef struct device *device_t;
typedef void *cfdata_t;

#define device_private(self) ((void *)(self))
#define ESTABLISH(pc, handle, sc) \
	pci_intr_establish(pc, handle, IPL_BIO, buzzer_intr, sc, "buzzer")
#else
#define ESTABLISH(pc, handle, sc) \
	pci_intr_establish(pc, handle, IPL_BIO, buzzer_intr, sc)
#endif

static int
buzzer_match(device_t parent, cfdata_t cf, void *aux)
{
	return PCI_VENDOR(((struct pci_attach_args *)aux)->pa_id) == VENDOR;
}

static void
buzzer_attach(device_t parent, device_t self, void *aux)
{
	struct buzzer_softc *sc = device_private(self);
	struct pci_attach_args *pa = aux;
	pci_intr_handle_t handle;

	buzzer_start(sc);
	sc->pc = pa->pa_pc;
	if (pci_intr_map(pa, &handle) == 0)
		sc->handler = ESTABLISH(sc->pc, handle, sc);
}

static void
disconnect(struct buzzer_softc *sc)
{
	if (sc->handler != NULL)
		pci_intr_disestablish(sc->pc, sc->handler);
}

static int
buzzer_detach(device_t self, int flags)
{
	struct buzzer_softc *sc = device_private(self);

	buzzer_stop(sc);
	RELEASE(sc->buzzes);
	return 0;
}

#ifdef M9_OPENBSD
const struct cfattach buzzer_ca = { sizeof(struct buzzer_softc), buzzer_match,
	buzzer_attach, buzzer_detach, NULL };

struct cfdriver buzzer_cd = { .cd_name = "buzzer", .cd_class = DV_DULL };
#else
CFATTACH_DECL_NEW(buzzer, sizeof(struct buzzer_softc), buzzer_match,
    buzzer_attach, buzzer_detach, NULL);
#endif
#endif
