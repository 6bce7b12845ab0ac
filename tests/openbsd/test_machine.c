/* The machine, as a hand-written test uses it. */
#include "checks.h"

#include "check/openbsd/chime.c"

#define CHIME "id 1234:0009\nbar0 0x0 = 0xd1d0d1d0\n"

static struct m9_device *device;

static struct chime_softc *
plug_chime(enum chime_bug bug)
{
	chime_bug = bug;
	device = m9_device_new(CHIME);
	return m9_device_plug(device, &chime_ca, &chime_cd);
}

static void
live(enum chime_bug bug)
{
	plug_chime(bug);
	m9_device_interrupt(device);
	m9_device_unplug(device);
	m9_check();
}

static void
openbsd_each_resource_bug_is_named(void **state)
{
	static const struct {
		enum chime_bug bug;
		enum m9_kind kind;
		const char *words;
	} bugs[] = {
		{ REGISTERS_LEAKED, M9_LEAK, "register mapping" },
		{ REGISTERS_TWICE, M9_DOUBLE_FREE, "register mapping" },
		{ REGISTERS_USED_LATE, M9_USE_AFTER_FREE, "register" },
		{ REGISTERS_OVERRUN, M9_OVERFLOW, "register" },
		{ MAP_LEAKED, M9_LEAK, "DMA map" },
		{ MAP_TWICE, M9_DOUBLE_FREE, "DMA map" },
		{ MAP_USED_LATE, M9_USE_AFTER_FREE, "DMA map" },
		{ MAP_OVERRUN, M9_OVERFLOW, "bus_dmamap_sync" },
		{ MEMORY_LEAKED, M9_LEAK, "DMA memory" },
		{ MEMORY_TWICE, M9_DOUBLE_FREE, "DMA memory" },
		{ MEMORY_USED_LATE, M9_USE_AFTER_FREE, "DMA memory" },
		{ MEMORY_OVERRUN, M9_OVERFLOW, "DMA memory" },
		{ KVA_LEAKED, M9_LEAK, "DMA memory mapping" },
		{ KVA_TWICE, M9_DOUBLE_FREE, "DMA memory mapping" },
		{ HANDLER_LEAKED, M9_USE_AFTER_FREE, "still established" },
		{ HANDLER_TWICE, M9_DOUBLE_FREE, "interrupt handler" },
		{ HANDLER_USED_LATE, M9_USE_AFTER_FREE, "interrupt handler" },
		{ SOFT_LEAKED, M9_USE_AFTER_FREE, "softc" },
		{ SOFT_TWICE, M9_DOUBLE_FREE, "soft interrupt" },
		{ SOFT_USED_LATE, M9_USE_AFTER_FREE, "soft interrupt" },
		{ CHILD_LEAKED, M9_LEAK, "child device" },
		{ CHILD_TWICE, M9_DOUBLE_FREE, "child device" },
		{ CHILD_USED_LATE, M9_USE_AFTER_FREE, "device" },
		{ SENSORS_LEAKED, M9_LEAK, "sensor device" },
		{ SENSORS_TWICE, M9_INVALID_FREE, "not installed" },
		{ SENSOR_TWICE, M9_INVALID_FREE, "not attached" },
		{ TASK_LEAKED, M9_LEAK, "sensor task" },
		{ TASK_TWICE, M9_DOUBLE_FREE, "sensor task" },
		{ FIRMWARE_LEAKED, M9_LEAK, "65536 bytes" },
		{ FIRMWARE_TWICE, M9_DOUBLE_FREE, "65536 bytes" },
		{ FIRMWARE_OVERRUN, M9_OVERFLOW, "65536 bytes" },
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
openbsd_fixed_driver_is_silent_whatever_fails(void **state)
{
	unsigned long nth = 0;

	do {
		m9_reset();
		m9_fail_nth(++nth);
		live(NO_BUG);
		assert_no_finding();
	} while (m9_injected() != 0);
	/* The BAR, four steps of DMA, three of interrupts, a task, firmware. */
	assert_int_equal(nth - 1, 10);
}

static void
openbsd_failed_attach_is_detached_too(void **state)
{
	m9_fail_nth(3);
	m9_assert_finding(M9_USE_AFTER_FREE, live(STALE_MAP_AFTER_FAILURE));
	m9_reset();
}

static void
openbsd_plug_configures_a_unit_and_runs_its_hooks(void **state)
{
	struct chime_softc *sc = plug_chime(NO_BUG);
	struct m9_device *first = device;

	assert_string_equal(sc->dev.dv_xname, "chime0");
	assert_contains(m9_console(), "chime0 at pci0 dev 1 function 0: msi");
	assert_int_equal(sc->firmware_size, 65536);
	assert_string_equal(plug_chime(NO_BUG)->dev.dv_xname, "chime1");
	assert_ptr_equal(chime_cd.cd_devs[0], sc);
	assert_int_equal(m9_device_unplug(first), 0);
	assert_null(device_lookup(&chime_cd, 0));
	assert_int_equal(m9_device_unplug(device), 0);
	assert_null(m9_device_plug(
	    m9_device_new("id 1234:000a"), &chime_ca, &chime_cd));
}

static void
warm(struct m9_register_access *access, void *degrees)
{
	access->value = ++*(unsigned *)degrees;
}

static void
openbsd_handlers_and_sensor_tasks_run(void **state)
{
	struct chime_softc *sc = plug_chime(NO_BUG);
	unsigned degrees = 20;

	assert_int_equal(m9_device_interrupt(device), 1);
	m9_settle();
	assert_int_equal(sc->interrupts, 1);
	assert_int_equal(sc->soft_interrupts, 1);
	m9_device_hook(device, 0, CHIME_HEAT, warm, &degrees);
	m9_clock_advance(11 * M9_SEC);
	assert_int_equal(sc->sensor.value, 22);
	m9_device_unplug(device);
}

static void
openbsd_reference_keeps_a_detached_softc(void **state)
{
	struct device *dev = &plug_chime(NO_BUG)->dev;

	m9_assert_finding_with(
	    M9_USE_AFTER_FREE, "last reference", device_unref(dev));
	assert_ptr_equal(device_lookup(&chime_cd, 0), dev);
	m9_device_unplug(device);
	assert_int_equal(dev->dv_flags & DVF_ACTIVE, 0);
	device_unref(dev);
	m9_assert_finding(M9_USE_AFTER_FREE, device_ref(dev));
}

static void
openbsd_reference_that_is_never_dropped_is_a_leak(void **state)
{
	plug_chime(NO_BUG);
	device_lookup(&chime_cd, 0);
	m9_device_unplug(device);
	m9_assert_finding_with(M9_LEAK, "device reference", m9_check());
	m9_reset();
}

static void
openbsd_softc_has_only_its_declared_size(void **state)
{
	struct cfattach small = chime_ca;

	small.ca_devsize = offsetof(struct chime_softc, ring) & ~(size_t)15;
	chime_bug = NO_BUG;
	m9_assert_finding(
	    M9_OVERFLOW, m9_device_plug(m9_device_new(CHIME), &small, NULL));
	m9_reset();
}

/* Run fn as the attach function of a driver that matches anything. */
static void (*attach_body)(struct device *, struct pci_attach_args *);

static int
match_any(struct device *parent, void *match, void *aux)
{
	return 1;
}

static void
attach_any(struct device *parent, struct device *self, void *aux)
{
	attach_body(self, aux);
}

static void
attach_with(void (*fn)(struct device *, struct pci_attach_args *))
{
	static const struct cfattach ca = { .ca_devsize = sizeof(struct device),
		.ca_match = match_any,
		.ca_attach = attach_any };

	attach_body = fn;
	device = m9_device_new("id 1234:0001");
	assert_non_null(m9_device_plug(device, &ca, NULL));
	assert_int_equal(m9_device_unplug(device), -1);
}

static void
use_configuration(struct device *self, struct pci_attach_args *pa)
{
	pci_intr_handle_t handle = { 0 };
	bus_size_t size;

	assert_int_equal(pci_conf_read(pa->pa_pc, pa->pa_tag, PCI_ID_REG),
	    PCI_ID_CODE(0x1234, 1));
	assert_int_equal(
	    pci_conf_read(pa->pa_pc, pci_make_tag(pa->pa_pc, 1, 1, 0), 0),
	    0xffffffff);
	assert_kernel_panics(M9_PANIC, "(reg & 0x3) == 0",
	    pci_conf_read(pa->pa_pc, pa->pa_tag, 2));
	assert_int_equal(
	    pci_set_powerstate(pa->pa_pc, pa->pa_tag, PCI_PMCSR_STATE_D3),
	    PCI_PMCSR_STATE_D0);
	assert_int_equal(
	    pci_get_powerstate(pa->pa_pc, pa->pa_tag), PCI_PMCSR_STATE_D3);

	assert_int_equal(pci_mapreg_info(pa->pa_pc, pa->pa_tag, 0x14,
			     PCI_MAPREG_TYPE_IO, NULL, &size, NULL),
	    0);
	assert_int_equal(
	    pci_mapreg_type(pa->pa_pc, pa->pa_tag, 0x14), PCI_MAPREG_TYPE_IO);
	assert_int_equal(pci_mapreg_info(pa->pa_pc, pa->pa_tag, 0x14,
			     PCI_MAPREG_TYPE_MEM, NULL, &size, NULL),
	    EINVAL);

	assert_kernel_panics(
	    M9_PANIC, "bogus handle", pci_intr_string(pa->pa_pc, handle));
	assert_int_equal(
	    pci_intr_map_msix(pa, pci_intr_msix_count(pa) - 1, &handle), 0);
	assert_string_equal(pci_intr_string(pa->pa_pc, handle), "msix");
	assert_int_equal(
	    pci_intr_map_msix(pa, pci_intr_msix_count(pa), &handle), 1);
	pa->pa_flags &= ~(PCI_FLAGS_MSI_ENABLED | PCI_FLAGS_IO_ENABLED);
	assert_int_equal(pci_mapreg_map(pa, 0x14, PCI_MAPREG_TYPE_IO, 0, NULL,
			     NULL, NULL, NULL, 0),
	    EINVAL);
	m9_fail_nth(1);
	assert_int_equal(pci_intr_map(pa, &handle), 1);
	assert_int_equal(handle.line, -1);
	assert_int_equal(pci_intr_map_msi(pa, &handle), 1);
}

static void
openbsd_configuration_space_follows_the_driver(void **state)
{
	attach_with(use_configuration);
}

static void
use_regions(struct device *self, struct pci_attach_args *pa)
{
	static const uint16_t words[] = { 1, 2, 3 };
	bus_space_handle_t h, part;
	bus_space_tag_t t;
	uint16_t got[4];
	bus_size_t size;

	assert_int_equal(pci_mapreg_map(pa, 0x10, PCI_MAPREG_TYPE_MEM, 0, &t,
			     &h, NULL, &size, 0),
	    0);
	bus_space_write_raw_region_2(t, h, 8, words, sizeof(words));
	bus_space_copy_2(t, h, 8, h, 10, 3);
	bus_space_subregion(t, h, 8, 8, &part);
	bus_space_read_region_2(t, part, 0, got, 4);
	assert_memory_equal(got, ((uint16_t[]){ 1, 1, 2, 3 }), sizeof(got));
	bus_space_unmap(t, h, size);
}

static void
openbsd_regions_are_copied_as_by_memmove(void **state)
{
	attach_with(use_regions);
}

static void
use_segments(struct device *self, struct pci_attach_args *pa)
{
	char *buffer = malloc(3 * PAGE_SIZE, M_DEVBUF, M_WAITOK);
	struct iovec iov[] = { { buffer, 10 }, { buffer + 100, 10 } };
	struct uio uio = { .uio_iov = iov,
		.uio_iovcnt = 2,
		.uio_resid = 15,
		.uio_segflg = UIO_SYSSPACE };
	bus_dma_tag_t t = pa->pa_dmat;
	bus_dmamap_t map;

	/* Without BUS_DMA_NOWAIT, none of this is a failure point. */
	m9_fail_nth(1);
	assert_int_equal(
	    bus_dmamap_create(t, 3 * PAGE_SIZE, 2, PAGE_SIZE, 0, 0, &map), 0);
	assert_int_equal(
	    bus_dmamap_load(t, map, buffer, PAGE_SIZE + 1, NULL, 0), 0);
	assert_int_equal(map->dm_nsegs, 2);
	assert_int_equal(
	    bus_dmamap_load(t, map, buffer, 3 * PAGE_SIZE, NULL, 0), EFBIG);
	assert_int_equal(map->dm_nsegs, 0);
	assert_int_equal(
	    bus_dmamap_load(t, map, buffer, 4 * PAGE_SIZE, NULL, 0), EINVAL);
	assert_int_equal(bus_dmamap_load_uio(t, map, &uio, 0), 0);
	assert_int_equal(map->dm_mapsize, 15);
	assert_int_equal(
	    map->dm_segs[1].ds_addr, map->dm_segs[0].ds_addr + 100);
	assert_int_equal(
	    bus_dmamap_load_uio(t, map, &uio, BUS_DMA_NOWAIT), ENOMEM);
	assert_int_equal(
	    bus_dmamap_load_raw(t, map, map->dm_segs, 3, 1, 0), EINVAL);
	bus_dmamap_unload(t, map);
	bus_dmamap_unload(t, map);
	bus_dmamap_destroy(t, map);
	m9_assert_finding_with(M9_FAULT, "did not fill in",
	    bus_dmamem_free(t, &(bus_dma_segment_t){ 1, 1 }, 1));
	free(buffer, M_DEVBUF, 3 * PAGE_SIZE);
}

static void
openbsd_load_makes_segments_within_the_limits(void **state)
{
	attach_with(use_segments);
}

static void
say_if_cold(struct device *self)
{
	printf("[%s]", cold ? "cold" : "warm");
}

static void
use_hooks(struct device *self, struct pci_attach_args *pa)
{
	u_char *image;
	size_t size;

	assert_int_equal(loadfirmware("early", &image, &size), EIO);
	config_mountroot(self, say_if_cold);
	config_defer(self, say_if_cold);
	assert_kernel_panics(M9_PANIC, "config_defer: deferred twice",
	    config_defer(self, say_if_cold));
	printf("[attached]");
}

static void
openbsd_hooks_run_in_the_order_of_the_boot(void **state)
{
	attach_with(use_hooks);
	assert_contains(m9_console(), "[attached][cold][warm]");
}

static void
openbsd_soft_interrupt_has_a_soft_level_and_may_sleep_to_go(void **state)
{
	void *soft = softintr_establish(IPL_SOFTNET | IPL_MPSAFE, count, NULL);

	assert_kernel_panics(M9_PANIC, "unhandled ipl",
	    softintr_establish(IPL_NET, count, NULL));
	m9_assert_finding(M9_BAD_CONTEXT,
	    m9_interrupt(M9_INTR_THREAD, softintr_disestablish, soft));
	m9_reset();
}

static void
openbsd_pending_configuration_is_counted(void **state)
{
	config_pending_incr();
	config_pending_decr();
	assert_kernel_panics(
	    M9_PANIC, "config_pending == 0", config_pending_decr());
}

static void
exit_at_once(void *unused)
{
	kthread_exit(0);
}

static void
openbsd_kthread_create_can_fail_once_there_is_a_device(void **state)
{
	m9_fail_nth(1);
	assert_int_equal(kthread_create(exit_at_once, NULL, NULL, "first"), 0);
	m9_device_new(CHIME);
	assert_int_equal(kthread_create(count, NULL, NULL, "second"), ENOMEM);
	m9_settle();
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(openbsd_each_resource_bug_is_named),
		m9_unit_test(openbsd_fixed_driver_is_silent_whatever_fails),
		m9_unit_test(openbsd_failed_attach_is_detached_too),
		m9_unit_test(openbsd_plug_configures_a_unit_and_runs_its_hooks),
		m9_unit_test(openbsd_handlers_and_sensor_tasks_run),
		m9_unit_test(openbsd_reference_keeps_a_detached_softc),
		m9_unit_test(openbsd_softc_has_only_its_declared_size),
		m9_unit_test(openbsd_configuration_space_follows_the_driver),
		m9_unit_test(openbsd_regions_are_copied_as_by_memmove),
		m9_unit_test(openbsd_load_makes_segments_within_the_limits),
		m9_unit_test(openbsd_hooks_run_in_the_order_of_the_boot),
		m9_unit_test(
		    openbsd_soft_interrupt_has_a_soft_level_and_may_sleep_to_go),
		m9_unit_test(openbsd_pending_configuration_is_counted),
		m9_unit_test(
		    openbsd_kthread_create_can_fail_once_there_is_a_device),
		m9_unit_test(openbsd_reference_that_is_never_dropped_is_a_leak),
	};

	return RUN_TESTS(tests);
}
