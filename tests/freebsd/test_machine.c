/* The machine, as a hand-written test uses it. */
#include "release.h"

#include <sys/kthread.h>
#include <sys/proc.h>
#include <sys/taskqueue.h>

#include <vm/pmap.h>

#include "check/freebsd/gong.c"

#define GONG "id 1234:0009\nbar0 is memory size 0x1000\nbar0 0x0 = 0xd1d0d1d0\n"

static struct m9_device *device;

static struct gong_softc *
plug_gong(enum gong_bug bug)
{
	gong_bug = bug;
	device = m9_device_new(GONG);
	return m9_device_plug(device, &gong_driver, NULL);
}

static void
live(enum gong_bug bug)
{
	plug_gong(bug);
	m9_device_interrupt(device);
	m9_device_unplug(device);
	m9_check();
}

static void
freebsd_each_resource_bug_is_named(void **state)
{
	static const struct {
		enum gong_bug bug;
		enum m9_kind kind;
		const char *words;
	} bugs[] = {
		{ REGISTERS_LEAKED, M9_LEAK, "register mapping" },
		{ REGISTERS_TWICE, M9_DOUBLE_FREE, "register mapping" },
		{ REGISTERS_USED_LATE, M9_USE_AFTER_FREE, "register" },
		{ REGISTERS_OVERRUN, M9_OVERFLOW, "register" },
		{ REGISTERS_WRONG_RID, M9_INVALID_FREE, "rid 0x14" },
		{ IRQ_LEAKED, M9_LEAK, "" },
		{ IRQ_TWICE, M9_DOUBLE_FREE, "interrupt resource" },
		{ IRQ_USED_LATE, M9_USE_AFTER_FREE, "resource" },
		{ MSI_LEAKED, M9_LEAK, "MSI allocation" },
		{ HANDLER_LEAKED, M9_USE_AFTER_FREE, "still established" },
		{ HANDLER_TWICE, M9_DOUBLE_FREE, "interrupt handler" },
		{ TAG_LEAKED, M9_LEAK, "DMA tag" },
		{ TAG_TWICE, M9_DOUBLE_FREE, "DMA tag" },
		{ TAG_USED_LATE, M9_USE_AFTER_FREE, "DMA tag" },
		{ MAP_LEAKED, M9_LEAK, "DMA" },
		{ MAP_TWICE, M9_DOUBLE_FREE, "DMA map" },
		{ MAP_USED_LATE, M9_USE_AFTER_FREE, "DMA map" },
		{ MEMORY_LEAKED, M9_LEAK, "DMA memory" },
		{ MEMORY_TWICE, M9_DOUBLE_FREE, "DMA memory" },
		{ MEMORY_USED_LATE, M9_USE_AFTER_FREE, "DMA memory" },
		{ MEMORY_OVERRUN, M9_OVERFLOW, "DMA memory" },
		{ CHILD_TWICE, M9_DOUBLE_FREE, "child device" },
		{ CHILD_USED_LATE, M9_USE_AFTER_FREE, "device" },
		{ FIRMWARE_LEAKED, M9_LEAK, "firmware image" },
		{ FIRMWARE_TWICE, M9_DOUBLE_FREE, "firmware image" },
		{ FIRMWARE_USED_LATE, M9_USE_AFTER_FREE, "firmware image" },
		{ FIRMWARE_OVERRUN, M9_OVERFLOW, "firmware image" },
		{ SYSCTL_LEAKED, M9_LEAK, "sysctl node" },
		{ SYSCTL_TWICE, M9_DOUBLE_FREE, "sysctl node" },
		{ NODE_LEAKED, M9_LEAK, "device node" },
		{ NODE_TWICE, M9_DOUBLE_FREE, "device node" },
		{ NODE_USED_LATE, M9_USE_AFTER_FREE, "device node" },
		{ HOOK_LEAKED, M9_LEAK, "configuration hook" },
		{ HOOK_TWICE, M9_PANIC, "unestablished hook" },
		{ SOFTC_OVERRUN, M9_OVERFLOW, "softc" },
	};

	for (size_t i = 0; i < nitems(bugs); i++) {
		const struct m9_finding *f =
		    M9_EXPECT(bugs[i].kind, live(bugs[i].bug));

		if (f == NULL)
			fail_msg("bug %d was not named", bugs[i].bug);
		assert_contains(f->message, bugs[i].words);
		m9_reset();
	}
}

static void
freebsd_fixed_driver_is_silent_whatever_fails(void **state)
{
	unsigned long nth = 0;

	do {
		m9_reset();
		m9_fail_nth(++nth);
		live(NO_BUG);
		assert_no_finding();
	} while (m9_injected() != 0);
	/* The BAR, four steps of DMA, three of interrupts, a child, firmware.
	 */
	assert_int_equal(nth - 1, 10);
}

static void
freebsd_failed_attach_is_not_detached(void **state)
{
	m9_fail_nth(2);
	assert_null(plug_gong(NO_CLEANUP_AFTER_FAILURE));
	assert_contains(m9_console(), "gong0 attach returned 6");
	assert_contains(m9_assert_finding(M9_LEAK, m9_check())->message,
	    "register mapping");
	m9_reset();
}

static void
freebsd_plug_numbers_units_and_runs_hooks(void **state)
{
	struct gong_softc *sc = plug_gong(NO_BUG);
	struct m9_device *first = device;

	assert_string_equal(device_get_nameunit(sc->dev), "gong0");
	assert_true(device_is_attached(sc->child));
	assert_non_null(sc->firmware);
	assert_true(
	    pci_read_config(sc->dev, PCIR_COMMAND, 2) & PCIM_CMD_BUSMASTEREN);
	assert_int_equal(
	    bus_read_4(sc->registers, GONG_RING), vtophys(sc->ring));
	assert_int_equal(device_get_unit(plug_gong(NO_BUG)->dev), 1);
	assert_ptr_equal(devclass_get_softc(gong_devclass, 0), sc);
	assert_int_equal(m9_device_unplug(first), 0);
	assert_int_equal(m9_device_unplug(device), 0);
}

static void
freebsd_probe_may_keep_resources_for_attach(void **state)
{
	live(PROBE_KEEPS_REGISTERS);
	assert_no_finding();
}

static void
freebsd_other_id_is_not_probed(void **state)
{
	assert_null(
	    m9_device_plug(m9_device_new("id 1234:000a"), &gong_driver, NULL));
}

static void
freebsd_handler_runs_only_when_its_filter_asks(void **state)
{
	struct gong_softc *sc = plug_gong(NO_BUG);

	m9_device_interrupt(device);
	m9_device_interrupt(device);
	assert_int_equal(sc->filtered, 2);
	assert_int_equal(sc->handled, 1);
	m9_device_unplug(device);
}

static void
freebsd_busy_device_is_not_detached(void **state)
{
	struct gong_softc *sc = plug_gong(NO_BUG);

	device_busy(sc->child);
	assert_int_equal(m9_device_unplug(device), -1);
	device_unbusy(sc->child);
	assert_int_equal(m9_device_unplug(device), 0);
}

static void
freebsd_bar_may_lie_past_the_header(void **state)
{
	device_t dev = plug_gong(NO_BUG)->dev;
	int rid = 0x90;
	struct resource *r =
	    bus_alloc_resource_any(dev, SYS_RES_IOPORT, &rid, RF_ACTIVE);

	bus_write_1(r, 4, 7);
	assert_int_equal(bus_read_1(r, 4), 7);
	bus_release_resource(dev, SYS_RES_IOPORT, rid, r);
	m9_device_unplug(device);
}

static void
freebsd_intx_cannot_be_had_beside_msi(void **state)
{
	struct gong_softc *sc = plug_gong(NO_BUG);
	int rid = 0;

	assert_null(
	    bus_alloc_resource_any(sc->dev, SYS_RES_IRQ, &rid, RF_ACTIVE));
	assert_int_equal(pci_release_msi(sc->dev), EBUSY);
	m9_device_unplug(device);
}

static void
freebsd_capabilities_have_their_registers(void **state)
{
	device_t dev = plug_gong(NO_BUG)->dev;

	assert_int_equal(pci_set_max_read_req(dev, 1000), 512);
	assert_int_equal(
	    pcie_adjust_config(dev, PCIER_DEVICE_CTL, 0x7000, 0x3000, 2) &
		0x7000,
	    0x2000);
	assert_int_equal(pci_get_max_read_req(dev), 1024);
	assert_int_equal(pci_set_powerstate(dev, PCI_POWERSTATE_D3), 0);
	assert_int_equal(pci_get_powerstate(dev), PCI_POWERSTATE_D3);
	assert_in_range(pci_msix_table_bar(dev), PCIR_BAR(0), PCIR_BAR(5));
	m9_device_unplug(device);
}

static void
freebsd_referenced_node_outlasts_destroy_dev(void **state)
{
	struct cdev *node;

	assert_kernel_panics(M9_PANIC, "both",
	    make_dev_p(MAKEDEV_WAITOK | MAKEDEV_NOWAIT, &node, &gong_cdevsw,
		NULL, 0, 0, 0, "n"));
	make_dev_p(MAKEDEV_REF, &node, &gong_cdevsw, NULL, 0, 0, 0, "n");
	destroy_dev(node);
	assert_string_equal(devtoname(node), "n");
	dev_rel(node);
}

static void
freebsd_firmware_get_may_sleep(void **state)
{
	critical_enter();
	m9_assert_finding(M9_BAD_CONTEXT, firmware_put(firmware_get("f"), 0));
	m9_reset();
}

static void
freebsd_waiting_for_a_page_of_dma_memory_never_fails(void **state)
{
	bus_dma_tag_t tag;
	bus_dmamap_t map;
	void *memory;

	bus_dma_tag_create(NULL, 1, 0, BUS_SPACE_MAXADDR, BUS_SPACE_MAXADDR,
	    NULL, NULL, 64, 1, 64, 0, NULL, NULL, &tag);
	m9_fail_nth(1);
	assert_int_equal(
	    bus_dmamem_alloc(tag, &memory, BUS_DMA_WAITOK, &map), 0);
	bus_dmamem_free(tag, memory, map);
	assert_int_equal(
	    bus_dmamem_alloc(tag, &memory, BUS_DMA_NOWAIT, &map), ENOMEM);
	bus_dma_tag_destroy(tag);
}

static void
freebsd_uiomove_crosses_iovecs(void **state)
{
	struct gong_softc *sc = plug_gong(NO_BUG);
	char a[3] = "", b[4] = "";
	struct iovec iov[] = { { a, 2 }, { b, 3 } };
	struct uio uio = { .uio_iov = iov,
		.uio_iovcnt = 2,
		.uio_offset = 1,
		.uio_resid = 5,
		.uio_rw = UIO_READ,
		.uio_td = curthread };

	strlcpy(sc->text, "abcdefg", sizeof(sc->text));
	assert_int_equal(gong_read(sc->node, &uio, 0), 0);
	assert_string_equal(a, "bc");
	assert_string_equal(b, "def");
	assert_int_equal(uio.uio_resid, 0);
	m9_device_unplug(device);
}

static void
freebsd_sysctl_handler_reads_and_writes(void **state)
{
	struct gong_softc *sc = plug_gong(NO_BUG);
	int was = -1, next = 11;
	struct sysctl_req req = { .oldptr = &was,
		.oldlen = sizeof(was),
		.newptr = &next,
		.newlen = sizeof(next) };

	assert_int_equal(
	    sc->leaf->oid_handler(sc->leaf, sc->leaf->oid_arg1, 0, &req), 0);
	assert_int_equal(was, 0);
	assert_int_equal(sc->volume, 11);
	m9_device_unplug(device);
}

static void
freebsd_threads_can_fail_once_there_is_a_device(void **state)
{
	struct taskqueue *q =
	    taskqueue_create("q", M_WAITOK, taskqueue_thread_enqueue, &q);

	m9_device_new(GONG);
	m9_fail_nth(1);
	assert_int_equal(
	    kproc_create(gong_intr, NULL, NULL, 0, 0, "p"), ENOMEM);
	m9_fail_nth(1);
	assert_int_equal(taskqueue_start_threads(&q, 1, PWAIT, "q"), ENOMEM);
	taskqueue_free(q);
}

static void
freebsd_sbuf_grows_or_is_cut_short(void **state)
{
	struct sbuf fixed, *s = sbuf_new_auto();
	char buffer[4];

	sbuf_printf(s, "%20d", 7);
	sbuf_putc(s, '!');
	assert_kernel_panics(M9_PANIC, "unfinished", sbuf_data(s));
	assert_int_equal(sbuf_finish(s), 0);
	assert_string_equal(sbuf_data(s) + 19, "7!");
	sbuf_delete(s);
	sbuf_new(&fixed, buffer, sizeof(buffer), SBUF_FIXEDLEN);
	assert_int_equal(sbuf_cat(&fixed, "abcdef"), -1);
	assert_int_equal(sbuf_finish(&fixed), ENOMEM);
	assert_string_equal(buffer, "abc");
}

static void
freebsd_rman_hands_out_each_range_once(void **state)
{
	struct rman manager = { .rm_type = RMAN_ARRAY };
	struct resource *a, *b;

	assert_int_equal(rman_init(&manager), 0);
	assert_int_equal(rman_manage_region(&manager, 0x10, 0x2f), 0);
	a = rman_reserve_resource(&manager, 0, ~0UL, 0x10, 0, NULL);
	b = rman_reserve_resource(&manager, 0, ~0UL, 0x10, 0, NULL);
	assert_int_equal(rman_get_start(b), 0x20);
	assert_null(rman_reserve_resource(&manager, 0, ~0UL, 1, 0, NULL));
	rman_release_resource(a);
	assert_int_equal(rman_fini(&manager), EBUSY);
	rman_release_resource(b);
	assert_int_equal(rman_fini(&manager), 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_each_resource_bug_is_named),
		m9_unit_test(freebsd_fixed_driver_is_silent_whatever_fails),
		m9_unit_test(freebsd_failed_attach_is_not_detached),
		m9_unit_test(freebsd_plug_numbers_units_and_runs_hooks),
		m9_unit_test(freebsd_probe_may_keep_resources_for_attach),
		m9_unit_test(freebsd_other_id_is_not_probed),
		m9_unit_test(freebsd_handler_runs_only_when_its_filter_asks),
		m9_unit_test(freebsd_busy_device_is_not_detached),
		m9_unit_test(freebsd_bar_may_lie_past_the_header),
		m9_unit_test(freebsd_intx_cannot_be_had_beside_msi),
		m9_unit_test(freebsd_capabilities_have_their_registers),
		m9_unit_test(freebsd_referenced_node_outlasts_destroy_dev),
		m9_unit_test(freebsd_firmware_get_may_sleep),
		m9_unit_test(
		    freebsd_waiting_for_a_page_of_dma_memory_never_fails),
		m9_unit_test(freebsd_uiomove_crosses_iovecs),
		m9_unit_test(freebsd_sysctl_handler_reads_and_writes),
		m9_unit_test(freebsd_threads_can_fail_once_there_is_a_device),
		m9_unit_test(freebsd_sbuf_grows_or_is_cut_short),
		m9_unit_test(freebsd_rman_hands_out_each_range_once),
	};

	return RUN_TESTS(tests);
}
