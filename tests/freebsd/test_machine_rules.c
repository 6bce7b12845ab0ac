/* The machine's assertions, hidden sleeps and edge values, with legal twins. */
#include "release.h"

#include <sys/bus.h>
#include <sys/conf.h>
#include <sys/proc.h>
#include <sys/rman.h>
#include <sys/sbuf.h>
#include <sys/sysctl.h>
#include <sys/uio.h>

#include <dev/pci/pcivar.h>

static struct m9_device *device;
static device_t self;

static int
any_accept(device_t dev)
{
	self = dev;
	return 0;
}

static void
plug(void)
{
	static device_method_t methods[] = { DEVMETHOD(
						 device_probe, any_accept),
		DEVMETHOD(device_attach, any_accept),
		DEVMETHOD(device_detach, any_accept), DEVMETHOD_END };
	static driver_t driver = { "any", methods, 1 };

	device = m9_device_new("id 1234:0009\n");
	m9_device_plug(device, &driver, NULL);
}

static struct mtx mutex;

/* WITNESS only warns of some, so a caught call may have done its work. */
#define assert_sleeps(...)                                          \
	do {                                                        \
		mtx_init(&mutex, "held", NULL, MTX_DEF | MTX_NEW);  \
		m9_assert_finding(M9_BAD_CONTEXT, mtx_lock(&mutex); \
				  __VA_ARGS__);                     \
		m9_reset();                                         \
	} while (0)

#define assert_does_not_sleep(...)                                 \
	do {                                                       \
		mtx_init(&mutex, "held", NULL, MTX_DEF | MTX_NEW); \
		mtx_lock(&mutex);                                  \
		__VA_ARGS__;                                       \
		mtx_unlock(&mutex);                                \
		mtx_destroy(&mutex);                               \
		assert_no_finding();                               \
	} while (0)

#ifdef M9_FREEBSD_LEGACY
#define assert_sleeps_in_9  assert_sleeps
#define assert_sleeps_in_13 assert_does_not_sleep
#else
#define assert_sleeps_in_9  assert_does_not_sleep
#define assert_sleeps_in_13 assert_sleeps
#endif

static struct resource *irq;
static void *cookie;

static int
ignore_filter(void *unused)
{
	return FILTER_HANDLED;
}

static void
ignore(void *unused)
{
}

static struct resource *
get_irq(u_int flags)
{
	return bus_alloc_resource_any(self, SYS_RES_IRQ, &(int){ 0 }, flags);
}

static int
set_up(driver_filter_t *filter, driver_intr_t *handler)
{
	return bus_setup_intr(
	    self, irq, INTR_TYPE_MISC, filter, handler, NULL, &cookie);
}

static void
freebsd_teardown_sleeps_for_the_interrupt_thread(void **state)
{
	plug();
	irq = get_irq(RF_ACTIVE);
	set_up(NULL, ignore);
	assert_sleeps(bus_teardown_intr(self, irq, cookie));
	plug();
	irq = get_irq(RF_ACTIVE);
	set_up(ignore_filter, NULL);
	assert_sleeps_in_13(bus_teardown_intr(self, irq, cookie));
	m9_reset();
	plug();
	assert_sleeps(pci_alloc_msi(self, &(int){ 1 }));
}

static void
freebsd_only_a_shareable_irq_takes_a_second_handler(void **state)
{
	plug();
	irq = get_irq(RF_ACTIVE);
	assert_int_equal(set_up(NULL, ignore), 0);
	assert_int_equal(set_up(NULL, ignore), EINVAL);
	bus_teardown_intr(self, irq, cookie);
	bus_release_resource(self, SYS_RES_IRQ, 0, irq);
	irq = get_irq(RF_ACTIVE | RF_SHAREABLE);
	assert_int_equal(set_up(NULL, ignore), 0);
	assert_int_equal(set_up(NULL, ignore), 0);
#ifdef M9_FREEBSD_LEGACY
	assert_kernel_panics(M9_PANIC, "entry is busy", get_irq(0));
#else
	assert_null(get_irq(0));
	assert_contains(m9_console(), "for child any0 is busy");
#endif
	m9_reset();
}

static bus_dma_tag_t
tag_of(bus_size_t size)
{
	bus_dma_tag_t tag;

	bus_dma_tag_create(NULL, 1, 0, BUS_SPACE_MAXADDR, BUS_SPACE_MAXADDR,
	    NULL, NULL, size, 1, size, 0, NULL, NULL, &tag);
	return tag;
}

static void
freebsd_dma_memory_has_no_map_but_for_whole_pages_in_9(void **state)
{
	bus_dma_tag_t small = tag_of(64), large = tag_of(2 * PAGE_SIZE);
	bus_dmamap_t map;
	void *memory;

	bus_dmamem_alloc(small, &memory, 0, &map);
	assert_null(map);
	bus_dmamem_free(small, memory, map);
	bus_dmamem_alloc(large, &memory, 0, &map);
	assert_int_equal(map != NULL, BY_RELEASE(1, 0));
	bus_dmamem_free(large, memory, map);
	bus_dma_tag_destroy(small);
	bus_dma_tag_destroy(large);
#ifdef M9_FREEBSD_LEGACY
	assert_int_equal(bus_dma_tag_destroy(NULL), 0);
	bus_dmamem_alloc(large = tag_of(2 * PAGE_SIZE), &memory, 0, &map);
	m9_assert_finding(M9_INVALID_FREE, bus_dmamem_free(large, memory, 0));
#else
	m9_assert_finding(M9_ANY_KIND, bus_dma_tag_destroy(NULL));
#endif
	m9_reset();
}

static struct cdevsw entries = { .d_version = D_VERSION, .d_name = "any" };
static struct cdev *node;

static int
make(int flags, const char *name)
{
	return make_dev_p(flags, &node, &entries, NULL, 0, 0, 0, "%s", name);
}

static void
freebsd_nodes_name_is_tidied_or_refused(void **state)
{
	char name[SPECNAMELEN + 2] = "";

	memset(name, 'n', SPECNAMELEN + 1);
	assert_int_equal(make(MAKEDEV_CHECKNAME, name), ENAMETOOLONG);
	assert_int_equal(make(MAKEDEV_CHECKNAME, "a/../b"), EINVAL);
	assert_int_equal(make(MAKEDEV_CHECKNAME, "a/"), EINVAL);
	assert_kernel_panics(M9_PANIC, "bad si_name", make(0, ""));
	assert_int_equal(make(MAKEDEV_CHECKNAME, "//a//b"), 0);
	assert_string_equal(devtoname(node), "a/b");
	destroy_dev(node);
	assert_int_equal(make(MAKEDEV_CHECKNAME, "a b"), BY_RELEASE(0, EINVAL));
	m9_reset();
}

static void
freebsd_nodes_have_the_kernels_assertions(void **state)
{
	static struct cdevsw unversioned = { .d_name = "old" };

	assert_kernel_prints(M9_BAD_FLAGS, "wrong version",
	    make_dev(&unversioned, 0, 0, 0, 0, "old"));
	make(MAKEDEV_REF, "counted");
	node->si_drv1 = &entries;
	dev_rel(node);
	assert_kernel_panics(M9_PANIC, "negative count", dev_rel(node));
	dev_ref(node);
	destroy_dev(node);
	assert_null(node->si_drv1);
	dev_rel(node);
	make(MAKEDEV_ETERNAL, "eternal");
	assert_kernel_panics(M9_PANIC, "on eternal", destroy_dev(node));
	m9_reset();
}

static int
move(enum uio_seg space, struct thread *td)
{
	char from = 'x', to;
	struct iovec iov = { &to, 1 };
	struct uio uio = { .uio_iov = &iov,
		.uio_iovcnt = 1,
		.uio_resid = 1,
		.uio_segflg = space,
		.uio_rw = UIO_READ,
		.uio_td = td };

	return uiomove(&from, 1, &uio);
}

static void
freebsd_uiomove_needs_its_own_thread_and_may_sleep(void **state)
{
	assert_kernel_panics(
	    M9_BAD_CONTEXT, "uiomove proc", move(UIO_USERSPACE, NULL));
	assert_int_equal(move(UIO_USERSPACE, curthread), 0);
	m9_reset();
	assert_sleeps_in_9(move(UIO_SYSSPACE, NULL));
}

static char text[32];

static struct sysctl_req
request(void)
{
	memset(text, 0, sizeof(text));
	return (struct sysctl_req){ .oldptr = text, .oldlen = sizeof(text) };
}

static void
freebsd_sysctl_out_sleeps_unless_the_buffer_is_wired(void **state)
{
	struct sysctl_req req = request();

	sysctl_wire_old_buffer(&req, 0);
	assert_does_not_sleep(SYSCTL_OUT(&req, "abc", 3));
	assert_string_equal(text, "abc");
	req = request();
	assert_sleeps(SYSCTL_OUT(&req, "abc", 3));
	req = (struct sysctl_req){ .newptr = "abc", .newlen = 3 };
	assert_sleeps(SYSCTL_IN(&req, text, 3));
	assert_sleeps(sysctl_remove_oid(NULL, 1, 0));
}

static void
freebsd_sbuf_for_a_sysctl_drains_when_it_is_full(void **state)
{
	struct sysctl_req req = request();
	struct sbuf *s = sbuf_new_for_sysctl(NULL, NULL, 5, &req);

	sbuf_cat(s, "abcdef");
	assert_string_equal(text, "abcd");
	assert_kernel_panics(M9_PANIC, "with drain", sbuf_len(s));
	assert_int_equal(sbuf_finish(s), 0);
	assert_string_equal(text, "abcdef");
	assert_int_equal(req.oldidx, BY_RELEASE(6, 7));
	sbuf_delete(s);
	assert_kernel_panics(
	    M9_PANIC, "invalid flags", sbuf_new(NULL, NULL, 8, SBUF_FINISHED));
#ifndef M9_FREEBSD_LEGACY
	assert_kernel_panics(M9_PANIC, "smaller than minimum",
	    sbuf_new(NULL, NULL, 1, SBUF_FIXEDLEN));
#endif
}

static void
freebsd_rman_joins_regions_that_touch(void **state)
{
	struct rman manager = { .rm_type = RMAN_ARRAY };
	struct resource *r;

	rman_init(&manager);
	rman_manage_region(&manager, 0x20, 0x2f);
	rman_manage_region(&manager, 0x10, 0x1f);
	r = rman_reserve_resource(&manager, 0, ~0UL, 0x20, 0, NULL);
	assert_non_null(r);
	assert_int_equal(rman_get_start(r), 0x10);
	rman_release_resource(r);
	assert_int_equal(rman_fini(&manager), 0);
	manager.rm_type = RMAN_GAUGE;
	assert_kernel_panics(M9_PANIC, "RMAN_GAUGE", rman_init(&manager));
}

static void
freebsd_device_accessors_have_the_kernels_edges(void **state)
{
	plug();
	device_set_desc_copy(self, NULL);
	assert_null(device_get_desc(self));
	device_busy(self);
	assert_int_equal(device_get_state(self), DS_BUSY);
	device_unbusy(self);
	assert_int_equal(device_get_state(self), DS_ATTACHED);
	device_add_child(self, "twin", 3);
	device_add_child(self, "twin", 1);
	assert_int_equal(
	    device_get_unit(device_find_child(self, "twin", -1)), 1);
	assert_null(device_find_child(self, NULL, -1));
#ifndef M9_FREEBSD_LEGACY
	assert_kernel_panics(
	    M9_PANIC, "wildcard name", device_add_child(self, NULL, 2));
#endif
	m9_device_unplug(device);
}

static struct intr_config_hook hook;

static void
finish_later(void *unused)
{
	pause("later", 5);
	config_intrhook_disestablish(&hook);
}

static void
start_finisher(void *thread)
{
	*(struct m9_thread **)thread = m9_thread_start(finish_later, NULL);
}

static void
freebsd_draining_a_running_hook_waits_for_its_driver(void **state)
{
	struct m9_thread *finisher = NULL;

	hook = (struct intr_config_hook){ .ich_func = start_finisher,
		.ich_arg = &finisher };
	config_intrhook_establish(&hook);
	plug();
	assert_non_null(finisher);
	assert_int_equal(config_intrhook_drain(&hook), ICHS_RUNNING);
	assert_int_equal(config_intrhook_drain(&hook), ICHS_DONE);
	assert_null(m9_thread_join(finisher));
	m9_device_unplug(device);
	assert_sleeps(config_intrhook_oneshot(ignore, NULL));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_teardown_sleeps_for_the_interrupt_thread),
		m9_unit_test(
		    freebsd_only_a_shareable_irq_takes_a_second_handler),
		m9_unit_test(
		    freebsd_dma_memory_has_no_map_but_for_whole_pages_in_9),
		m9_unit_test(freebsd_nodes_name_is_tidied_or_refused),
		m9_unit_test(freebsd_nodes_have_the_kernels_assertions),
		m9_unit_test(
		    freebsd_uiomove_needs_its_own_thread_and_may_sleep),
		m9_unit_test(
		    freebsd_sysctl_out_sleeps_unless_the_buffer_is_wired),
		m9_unit_test(freebsd_sbuf_for_a_sysctl_drains_when_it_is_full),
		m9_unit_test(freebsd_rman_joins_regions_that_touch),
		m9_unit_test(freebsd_device_accessors_have_the_kernels_edges),
		m9_unit_test(
		    freebsd_draining_a_running_hook_waits_for_its_driver),
	};

	return RUN_TESTS(tests);
}
