/* What a driver's detach leaves behind. */
#define M9_MACHINE

#include "unseen/deferred.h"

#ifdef M9_FREEBSD
#include <sys/bus.h>
#include <sys/module.h>
#else
#include <sys/device.h>

#include <dev/pci/pcivar.h>
#endif

#define UNITS 2

static enum {
	FORGETS_NOTHING,
	FORGETS_TIMER,
	FORGETS_THREAD,
	FORGETS_ZONE
} forgets;

struct xx_softc {
#ifdef M9_OPENBSD
	struct device dev;
#endif
	int unit;
#ifdef M9_FREEBSD
	zone zone;
#endif
};

/* These lie outside the softc, so freeing that does not find them. */
static timer timers[UNITS];
static int attached, dying[UNITS];
#ifdef M9_FREEBSD
static zone shared; /* by every unit, so it stays */
#endif

static void
xx_tick(void *sc)
{
}

static void
xx_daemon(void *arg)
{
	const int unit = ((struct xx_softc *)arg)->unit;

	while (!__atomic_load_n(&dying[unit], __ATOMIC_RELAXED))
		tsleep(&dying[unit], 0, "idle", hz);
	thread_exit();
}

static void
xx_begin(struct xx_softc *sc)
{
	sc->unit = attached++;
	dying[sc->unit] = 0;
	timer_arm(&timers[sc->unit], xx_tick, sc);
	thread_make(xx_daemon, sc);
#ifdef M9_FREEBSD
	zone_make(&sc->zone);
	if (sc->unit == 0)
		zone_make(&shared);
#endif
}

static int
xx_end(struct xx_softc *sc)
{
	if (forgets != FORGETS_TIMER)
		timer_stop(&timers[sc->unit]);
	__atomic_store_n(
	    &dying[sc->unit], forgets != FORGETS_THREAD, __ATOMIC_RELAXED);
	wakeup(&dying[sc->unit]);
#ifdef M9_FREEBSD
	if (forgets != FORGETS_ZONE)
		zone_destroy(&sc->zone);
#endif
	return 0;
}

#if defined(M9_OPENBSD)
static int
xx_match(struct device *parent, void *match, void *aux)
{
	return 1;
}

static void
xx_attach(struct device *parent, struct device *self, void *aux)
{
	xx_begin((struct xx_softc *)self);
}

static int
xx_detach(struct device *self, int flags)
{
	return xx_end((struct xx_softc *)self);
}

static const struct cfattach xx_ca = { .ca_devsize = sizeof(struct xx_softc),
	.ca_match = xx_match,
	.ca_attach = xx_attach,
	.ca_detach = xx_detach };
#elif defined(M9_NETBSD)
static int
xx_match(device_t parent, cfdata_t match, void *aux)
{
	return 1;
}

static void
xx_attach(device_t parent, device_t self, void *aux)
{
	xx_begin(device_private(self));
}

static int
xx_detach(device_t self, int flags)
{
	return xx_end(device_private(self));
}

CFATTACH_DECL_NEW(
    xx, sizeof(struct xx_softc), xx_match, xx_attach, xx_detach, NULL);
#else
static int
xx_probe(device_t dev)
{
	return 0;
}

static int
xx_attach(device_t dev)
{
	xx_begin(device_get_softc(dev));
	return 0;
}

static int
xx_detach(device_t dev)
{
	return xx_end(device_get_softc(dev));
}

static device_method_t xx_methods[] = { DEVMETHOD(device_probe, xx_probe),
	DEVMETHOD(device_attach, xx_attach),
	DEVMETHOD(device_detach, xx_detach), DEVMETHOD_END };

static driver_t xx_ca = {
	.name = "xx", .methods = xx_methods, .size = sizeof(struct xx_softc)
};
static devclass_t xx_devclass;

DRIVER_MODULE(xx, pci, xx_ca, xx_devclass, NULL, NULL);

static void
xx_init(void *arg)
{
	kalloc(64, M_WAITOK);
}

SYSINIT(xx, SI_SUB_DRIVERS, SI_ORDER_FIRST, xx_init, NULL);
#endif

static struct m9_device *
plug(int unit)
{
	struct m9_device *d = m9_device_new("id 1234:0001");

	attached = unit;
	assert_non_null(m9_device_plug(d, &xx_ca, NULL));
	m9_settle();
	return d;
}

static void
what_another_device_has_is_not_left_behind(void **state)
{
	struct m9_device *first = plug(0), *second = plug(1);

	forgets = FORGETS_NOTHING;
	assert_int_equal(m9_device_unplug(first), 0);
	assert_int_equal(m9_device_unplug(second), 0);
	assert_no_finding();
}

static void
a_timer_is_named(void **state)
{
	struct m9_device *d = plug(0);

	forgets = FORGETS_TIMER;
	NAMED(M9_USE_AFTER_FREE, "still pending when the driver had detached",
	    m9_device_unplug(d));
}

static void
a_thread_is_named(void **state)
{
	struct m9_device *d = plug(0);

	forgets = FORGETS_THREAD;
	NAMED(M9_USE_AFTER_FREE, "\"daemon\" was still running",
	    m9_device_unplug(d));
}

#ifdef M9_FREEBSD
static void
a_zone_whose_handle_was_in_the_softc_is_named(void **state)
{
	struct m9_device *d = plug(0);

	forgets = FORGETS_ZONE;
	NAMED(M9_LEAK, "zone \"fences\" had not been destroyed",
	    m9_device_unplug(d));
	assert_findings(1);
}

static void
a_driver_modules_sysinit_is_its_own(void **state)
{
	assert_int_equal(m9_module_load("pci/xx"), 0);
	NAMED(M9_LEAK, "64 bytes", m9_module_unload("pci/xx"));
}
#endif

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(what_another_device_has_is_not_left_behind),
		m9_unit_test(a_timer_is_named),
		m9_unit_test(a_thread_is_named),
#ifdef M9_FREEBSD
		m9_unit_test(a_zone_whose_handle_was_in_the_softc_is_named),
		m9_unit_test(a_driver_modules_sysinit_is_its_own),
#endif
	};

	return RUN_TESTS(tests);
}
