/* A driver that is a bus: its children's bids, their order and their ranges. */
#include "release.h"

#include <sys/bus.h>
#include <sys/rman.h>

#include <dev/pci/pcireg.h>

static struct m9_device *device;
static device_t hub;
static struct resource_list ranges;
static bus_dma_tag_t hub_tag;
static char story[64];
static int refusing_unit;

static int
hub_accept(device_t dev)
{
	hub = dev;
	return 0;
}

static struct resource_list *
hub_ranges(device_t dev, device_t child)
{
	return &ranges;
}

static bus_dma_tag_t
hub_dma_tag(device_t dev, device_t child)
{
	return hub_tag;
}

static device_method_t hub_methods[] = { DEVMETHOD(device_probe, hub_accept),
	DEVMETHOD(device_attach, hub_accept),
	DEVMETHOD(device_detach, bus_generic_detach),
	DEVMETHOD(bus_get_dma_tag, hub_dma_tag),
	DEVMETHOD(bus_get_resource_list, hub_ranges),
	DEVMETHOD(bus_alloc_resource, bus_generic_rl_alloc_resource),
	DEVMETHOD(bus_release_resource, bus_generic_rl_release_resource),
	DEVMETHOD(bus_set_resource, bus_generic_rl_set_resource),
	DEVMETHOD(bus_get_resource, bus_generic_rl_get_resource),
	DEVMETHOD(bus_delete_resource, bus_generic_rl_delete_resource),
	DEVMETHOD_END };
static driver_t hub_driver = { "hub", hub_methods, 1 };

static int
tell(char verb, device_t dev)
{
	const size_t length = strlen(story);

	snprintf(story + length, sizeof(story) - length, "%c%d ", verb,
	    device_get_unit(dev));
	return 0;
}

static int
port_attach(device_t dev)
{
	return 0;
}

static int
port_detach(device_t dev)
{
	return tell('d', dev);
}

static int
port_suspend(device_t dev)
{
	return device_get_unit(dev) == refusing_unit ? EIO : tell('s', dev);
}

static int
port_resume(device_t dev)
{
	return tell('r', dev);
}

#define PORT_DRIVER(name, bid)                                              \
	static int name##_probe(device_t dev)                               \
	{                                                                   \
		return bid;                                                 \
	}                                                                   \
	static device_method_t name##_methods[] = { DEVMETHOD(device_probe, \
							name##_probe),      \
		DEVMETHOD(device_attach, port_attach),                      \
		DEVMETHOD(device_detach, port_detach),                      \
		DEVMETHOD(device_suspend, port_suspend),                    \
		DEVMETHOD(device_resume, port_resume), DEVMETHOD_END };     \
	static driver_t name##_driver = { #name, name##_methods, 1 };       \
	static devclass_t name##_devclass;                                  \
	DRIVER_MODULE(name, hub, name##_driver, name##_devclass, NULL, NULL)

PORT_DRIVER(generic, BUS_PROBE_GENERIC);
PORT_DRIVER(vendor, BUS_PROBE_VENDOR);
PORT_DRIVER(plain, BUS_PROBE_DEFAULT);

/* The hub, with this many children attached.  Return the last. */
static device_t
plug(int children)
{
	device_t child = NULL;

	story[0] = '\0';
	resource_list_init(&ranges);
	device = m9_device_new("id 1234:0009\nbar0 is memory size 0x1000\n");
	m9_device_plug(device, &hub_driver, NULL);
	while (children-- != 0)
		child = device_add_child(hub, NULL, -1);
	mtx_lock(&Giant);
	bus_generic_attach(hub);
	mtx_unlock(&Giant);
	return child;
}

static void
freebsd_highest_bid_wins_a_child(void **state)
{
	assert_string_equal(device_get_nameunit(plug(1)), "vendor0");
	m9_device_unplug(device);
}

static void
freebsd_probe_and_detach_need_Giant(void **state)
{
	device_t child = plug(1);

	m9_assert_finding(M9_LOCK_MISUSE, device_detach(child));
	mtx_lock(&Giant);
	assert_int_equal(device_detach(child), 0);
	mtx_unlock(&Giant);
	m9_assert_finding(M9_LOCK_MISUSE, device_probe(child));
	m9_device_unplug(device);
}

static void
freebsd_13_stops_the_youngest_child_first(void **state)
{
	plug(3);
	refusing_unit = 1;
	assert_int_equal(bus_generic_suspend(hub), EIO);
	m9_device_unplug(device);
	assert_string_equal(
	    story, BY_RELEASE("s0 r0 d0 d1 d2 ", "s2 r2 d2 d1 d0 "));
}

static void
freebsd_child_gets_its_buss_dma_tag(void **state)
{
	device_t child = plug(1);

	bus_dma_tag_create(bus_get_dma_tag(hub), 1, 0, BUS_SPACE_MAXADDR,
	    BUS_SPACE_MAXADDR, NULL, NULL, 64, 1, 64, 0, NULL, NULL, &hub_tag);
	assert_ptr_equal(bus_get_dma_tag(child), hub_tag);
	bus_dma_tag_destroy(hub_tag);
	m9_device_unplug(device);
}

static struct resource *
get_irq(device_t child)
{
	return bus_alloc_resource_any(child, SYS_RES_IRQ, &(int){ 0 }, 0);
}

static void
freebsd_child_is_served_from_its_resource_list(void **state)
{
	device_t child = plug(1);
	struct resource *r;

	assert_null(get_irq(child));
	assert_int_equal(bus_set_resource(child, SYS_RES_IRQ, 0, 11, 1), 0);
	assert_int_equal(bus_get_resource_start(child, SYS_RES_IRQ, 0), 11);
	assert_non_null(r = get_irq(child));
	assert_true(resource_list_busy(&ranges, SYS_RES_IRQ, 0));
	assert_kernel_panics(M9_PANIC, "has not been released",
	    bus_delete_resource(child, SYS_RES_IRQ, 0));
	assert_kernel_panics(
	    M9_PANIC, "entry is busy", resource_list_free(&ranges));
	assert_int_equal(bus_release_resource(child, SYS_RES_IRQ, 0, r), 0);
	assert_kernel_panics(M9_PANIC, "entry is not busy",
	    bus_release_resource(child, SYS_RES_IRQ, 0, r));
	bus_delete_resource(child, SYS_RES_IRQ, 0);
	assert_null(resource_list_find(&ranges, SYS_RES_IRQ, 0));
	m9_device_unplug(device);
}

static void
freebsd_reserved_range_is_lent_and_taken_back(void **state)
{
	device_t child = plug(1);
	struct resource *r;

	assert_int_equal(
	    resource_list_add_next(&ranges, SYS_RES_IRQ, 11, 11, 1), 0);
	r = resource_list_reserve(
	    &ranges, hub, child, SYS_RES_IRQ, &(int){ 0 }, 0, ~0UL, 1, 0);
	assert_true(resource_list_reserved(&ranges, SYS_RES_IRQ, 0));
	assert_ptr_equal(get_irq(child), r);
	assert_null(get_irq(child));
	assert_int_equal(
	    resource_list_unreserve(&ranges, hub, child, SYS_RES_IRQ, 0),
	    EBUSY);
	assert_int_equal(
	    resource_list_release_active(&ranges, hub, child, SYS_RES_IRQ),
	    EBUSY);
	assert_int_equal(
	    resource_list_unreserve(&ranges, hub, child, SYS_RES_IRQ, 0), 0);
	resource_list_free(&ranges);
	m9_device_unplug(device);
}

static void
freebsd_resource_list_that_is_not_freed_is_a_leak(void **state)
{
	resource_list_init(&ranges);
	resource_list_add(&ranges, SYS_RES_MEMORY, 0, 16, 31, 16);
	resource_list_print_type(&ranges, "mem", SYS_RES_MEMORY, "%#lx");
	assert_contains(m9_console(), " mem 0x10-0x1f");
	m9_assert_finding_with(M9_LEAK, "resource list entry", m9_check());
	resource_list_purge(&ranges);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_highest_bid_wins_a_child),
		m9_unit_test(freebsd_probe_and_detach_need_Giant),
		m9_unit_test(freebsd_13_stops_the_youngest_child_first),
		m9_unit_test(freebsd_child_gets_its_buss_dma_tag),
		m9_unit_test(freebsd_child_is_served_from_its_resource_list),
		m9_unit_test(freebsd_reserved_range_is_lent_and_taken_back),
		m9_unit_test(freebsd_resource_list_that_is_not_freed_is_a_leak),
	};

	return RUN_TESTS(tests);
}
