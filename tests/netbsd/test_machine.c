/* The machine, as a hand-written test uses it. */
#include "support/bugs.h"

#define NO_IOCONF
#include "check/netbsd/bell.c"

#define BELL "id 1234:0009\nbar0 0x0 = 0xbe11be11\n"

CFDRIVER_DECL(bell, DV_DULL, NULL);

static struct m9_device *device;

static struct bell_softc *
plug_bell(int bug)
{
	bell_bug = bug;
	device = m9_device_new(BELL);
	return m9_device_plug(device, &bell_ca, &bell_cd);
}

static void
live(int bug)
{
	plug_bell(bug);
	m9_device_interrupt(device);
	m9_device_unplug(device);
	m9_check();
}

static void
netbsd_each_resource_bug_is_named(void **state)
{
	static const struct {
		int bug;
		enum m9_kind kind;
		const char *words;
	} bugs[] = {
		{ REGISTERS + LEAKED, M9_LEAK, "register mapping" },
		{ REGISTERS + TWICE, M9_DOUBLE_FREE, "register mapping" },
		{ REGISTERS + USED_LATE, M9_USE_AFTER_FREE, "register" },
		{ REGISTERS + OVERRUN, M9_OVERFLOW, "register" },
		{ TAG + LEAKED, M9_LEAK, "DMA tag" },
		{ TAG + TWICE, M9_DOUBLE_FREE, "DMA tag" },
		{ MAP + LEAKED, M9_LEAK, "DMA map" },
		{ MAP + TWICE, M9_DOUBLE_FREE, "DMA map" },
		{ MAP + USED_LATE, M9_USE_AFTER_FREE, "DMA map" },
		{ MAP + OVERRUN, M9_OVERFLOW, "bus_dmamap_sync" },
		{ MEMORY + LEAKED, M9_LEAK, "DMA memory" },
		{ MEMORY + TWICE, M9_DOUBLE_FREE, "DMA memory" },
		{ MEMORY + USED_LATE, M9_USE_AFTER_FREE, "DMA memory" },
		{ MEMORY + OVERRUN, M9_OVERFLOW, "DMA memory" },
		{ KVA + LEAKED, M9_LEAK, "DMA memory mapping" },
		{ KVA + TWICE, M9_DOUBLE_FREE, "DMA memory mapping" },
		{ VECTORS + LEAKED, M9_LEAK, "interrupt allocation" },
		{ VECTORS + TWICE, M9_DOUBLE_FREE, "interrupt allocation" },
		{ HANDLER + LEAKED, M9_USE_AFTER_FREE, "still established" },
		{ HANDLER + TWICE, M9_DOUBLE_FREE, "interrupt handler" },
		{ CHILD + LEAKED, M9_LEAK, "device" },
		{ CHILD + TWICE, M9_DOUBLE_FREE, "device" },
		{ CHILD + USED_LATE, M9_USE_AFTER_FREE, "device" },
		{ SENSORS + LEAKED, M9_LEAK, "sysmon_envsys device" },
		{ SENSORS + TWICE, M9_DOUBLE_FREE, "sysmon_envsys device" },
		{ SENSORS + USED_LATE, M9_USE_AFTER_FREE, "sysmon_envsys" },
		{ WATCHDOG + LEAKED, M9_LEAK, "watchdog" },
		{ WATCHDOG + TWICE, M9_INVALID_FREE, "watchdog" },
		{ KNOBS + LEAKED, M9_LEAK, "sysctl log" },
		{ COUNTER + LEAKED, M9_LEAK, "event counter" },
		{ COUNTER + TWICE, M9_INVALID_FREE, "event counter" },
		{ ENTROPY + LEAKED, M9_LEAK, "entropy source" },
		{ ENTROPY + TWICE, M9_INVALID_FREE, "entropy source" },
		{ EVENTS + LEAKED, M9_LEAK, "pmf event handler" },
		{ POWER + LEAKED, M9_LEAK, "pmf registration" },
		{ FIRMWARE + LEAKED, M9_LEAK, "firmware handle" },
		{ FIRMWARE + TWICE, M9_DOUBLE_FREE, "firmware handle" },
		{ FIRMWARE + USED_LATE, M9_USE_AFTER_FREE, "firmware handle" },
		{ IMAGE + LEAKED, M9_LEAK, "16 bytes" },
		{ IMAGE + TWICE, M9_DOUBLE_FREE, "16 bytes" },
		{ IMAGE + OVERRUN, M9_OVERFLOW, "16 bytes" },
	};

	for (size_t i = 0; i < nitems(bugs); i++) {
		const struct m9_finding *f =
		    M9_EXPECT(bugs[i].kind, live(bugs[i].bug));

		if (f == NULL)
			fail_msg("bug %#x was not named", bugs[i].bug);
		assert_contains(f->message, bugs[i].words);
		m9_reset();
	}
}

static void
netbsd_fixed_driver_is_silent_whatever_fails(void **state)
{
	unsigned long nth = 0;

	do {
		m9_reset();
		m9_fail_nth(++nth);
		live(NO_BUG);
		assert_no_finding();
	} while (m9_injected() != 0);
	/* The BAR, five steps of DMA, two of interrupts, two of firmware. */
	assert_int_equal(nth - 1, 10);
}

static void
netbsd_failed_attach_is_detached_too(void **state)
{
	m9_fail_nth(4);
	m9_assert_finding(M9_USE_AFTER_FREE, live(MAP + STALE_AFTER_FAILURE));
	m9_reset();
}

static void
netbsd_plug_configures_a_unit_and_runs_its_hooks(void **state)
{
	struct bell_softc *sc = plug_bell(NO_BUG);
	struct m9_device *first = device;

	assert_contains(m9_console(), "bell0 at pci0 dev 1 function 0: vendor");
	assert_true(device_is_a(device_parent(sc->dev), "pci"));
	assert_int_equal(sc->firmware_size, 65536);
	assert_int_equal(m9_device_interrupt(device), 1);
	assert_int_equal(sc->rings.ev_count, 1);
	assert_string_equal(device_xname(plug_bell(NO_BUG)->dev), "bell1");
	assert_ptr_equal(device_lookup_private(&bell_cd, 0), sc);
	assert_ptr_equal(device_find_by_xname("bell0"), sc->dev);
	assert_int_equal(m9_device_unplug(first), 0);
	assert_null(device_lookup(&bell_cd, 0));
	assert_int_equal(m9_device_unplug(device), 0);
	assert_null(
	    m9_device_plug(m9_device_new("id 1234:000a"), &bell_ca, &bell_cd));
}

static void
netbsd_softc_has_only_its_declared_size(void **state)
{
	struct cfattach small = bell_ca;

	small.ca_devsize = offsetof(struct bell_softc, ring) & ~(size_t)15;
	m9_assert_finding(
	    M9_OVERFLOW, m9_device_plug(m9_device_new(BELL), &small, NULL));
	m9_reset();
}

static void
netbsd_device_stays_suspended_until_all_let_go(void **state)
{
	struct bell_softc *sc = plug_bell(NO_BUG);
	device_suspensor_t own;
	pmf_qual_t q;

	pmf_self_suspensor_init(sc->dev, &own, &q);
	assert_true(pmf_device_suspend(sc->dev, &q));
	assert_true(pmf_device_suspend(sc->dev, PMF_Q_NONE));
	assert_true(pmf_device_resume(sc->dev, PMF_Q_NONE));
	assert_false(device_has_power(sc->dev));
	assert_true(device_is_enabled(sc->dev));
	assert_true(pmf_device_subtree_resume(sc->dev, &q));
	assert_true(device_is_active(sc->dev));
	assert_true(pmf_event_inject(NULL, PMFE_AUDIO_VOLUME_UP));
	m9_settle();
	assert_int_equal(sc->volume, 1);
	assert_int_equal(config_deactivate(sc->dev), 0);
	assert_false(device_is_enabled(sc->child));
	m9_device_unplug(device);
}

/* Run fn as the attach function of a driver that matches anything. */
static void (*attach_body)(device_t, struct pci_attach_args *);

static void
attach_any(device_t parent, device_t self, void *aux)
{
	if (attach_body != NULL)
		attach_body(self, aux);
}

static int
detach_any(device_t self, int flags)
{
	return config_detach_children(self, flags);
}

CFATTACH_DECL_NEW(any, 0, NULL, attach_any, detach_any, NULL);

static void
attach_with(void (*fn)(device_t, struct pci_attach_args *))
{
	attach_body = fn;
	device = m9_device_new(BELL);
	m9_device_plug(device, &any_ca, NULL);
	assert_int_equal(m9_device_unplug(device), 0);
}

static char order[8];

static void
note_hook(device_t self)
{
	firmware_handle_t file;
	const bool has_root = firmware_open("any", "image", &file) == 0;

	strlcat(order, cold ? "c" : has_root ? "r" : "i", sizeof(order));
	if (has_root)
		firmware_close(file);
}

static void
defer_in_every_way(device_t self, struct pci_attach_args *pa)
{
	config_mountroot(self, note_hook);
	config_interrupts(self, note_hook);
	config_defer(self, note_hook);
	assert_null(device_private(self));
	assert_string_equal(order, "");
}

static void
netbsd_hooks_run_in_the_order_of_a_boot(void **state)
{
	attach_with(defer_in_every_way);
	assert_string_equal(order, "cir");
	assert_contains(m9_console(), "firmware_open(any/image) called too");
}

static void
find_in_every_way(device_t self, struct pci_attach_args *pa)
{
	device_t old = config_found(self, NULL, NULL);
	device_t located = config_found(self, NULL, NULL,
	    CFARGS(.iattr = "rope", .locators = (int[]){ 7 }));

	assert_ptr_equal(device_parent(old), self);
	assert_int_equal(device_locator(located, 0), 7);
	assert_non_null(config_found(self, NULL, NULL, CFARGS_NONE));
	assert_non_null(config_found_ia(self, "rope", NULL, NULL));
}

static void
netbsd_config_found_has_the_forms_of_7_and_10(void **state)
{
	attach_with(find_in_every_way);
}

static void
ask_for_vectors(device_t self, struct pci_attach_args *pa)
{
	int counts[PCI_INTR_TYPE_SIZE] = { 1, 1, -1 };
	int too_many[PCI_INTR_TYPE_SIZE] = { 1, 2, 17 };
	pci_intr_handle_t *handles;

	assert_int_equal(
	    pci_intr_alloc(pa, &handles, counts, PCI_INTR_TYPE_MSIX), 0);
	assert_memory_equal(counts, ((int[]){ 0, 0, 16 }), sizeof(counts));
	assert_int_equal(pci_intr_type(NULL, handles[15]), PCI_INTR_TYPE_MSIX);
	pci_intr_release(NULL, handles, 16);
	assert_int_equal(
	    pci_intr_alloc(pa, &handles, too_many, PCI_INTR_TYPE_MSIX), 0);
	assert_memory_equal(too_many, ((int[]){ 1, 0, 0 }), sizeof(counts));
	pci_intr_release(NULL, handles, 1);
}

static void
netbsd_intr_alloc_falls_back_to_what_there_is(void **state)
{
	attach_with(ask_for_vectors);
}

static void
netbsd_dma_sync_has_the_kernels_rules(void **state)
{
	static char buffer[64];
	bus_dmamap_t map;

	bus_dmamap_create(NULL, 32, 1, 32, 0, BUS_DMA_WAITOK, &map);
	bus_dmamap_sync(NULL, map, 0, 8, BUS_DMASYNC_PREREAD);
	m9_assert_finding_with(M9_OVERFLOW, "not loaded",
	    bus_dmamap_sync(NULL, map, 0, 8, BUS_DMASYNC_PREWRITE));
	assert_int_equal(
	    bus_dmamap_load(NULL, map, buffer, 33, NULL, 0), EINVAL);
	assert_int_equal(bus_dmamap_load(NULL, map, buffer, 8, NULL, 0), 0);
	bus_dmamap_sync(NULL, map, 0, 8, BUS_DMASYNC_PREWRITE);
	m9_assert_finding(M9_BAD_FLAGS,
	    bus_dmamap_sync(
		NULL, map, 0, 8, BUS_DMASYNC_PREWRITE | BUS_DMASYNC_POSTREAD));
	bus_dmamap_destroy(NULL, map);
}

static void
netbsd_module_brings_its_own_tables(void **state)
{
	static CFDRIVER_DECL(any, DV_VIRTUAL, NULL);
	static struct cfdata table[] = {
		{ "any", "any", 3, FSTATE_NOTFOUND, NULL, 0 }, { 0 }
	};
	const cfdriver_t drivers[] = { &any_cd, NULL };
	const struct cfattachinit attachments[] = {
		{ "any", (cfattach_t[]){ &any_ca, NULL } }, { 0 }
	};

	attach_body = NULL;
	assert_null(config_attach_pseudo(table));
	assert_int_equal(config_init_component(drivers, attachments, table), 0);
	assert_int_equal(config_cfdriver_attach(&any_cd), EEXIST);
	assert_string_equal(device_xname(config_attach_pseudo(table)), "any3");
	assert_null(config_attach_pseudo(table));
	assert_int_equal(config_cfattach_detach("any", &any_ca), EBUSY);
	assert_int_equal(config_fini_component(drivers, attachments, table), 0);
	assert_null(device_lookup(&any_cd, 3));
	config_cfdriver_attach(&any_cd);
	m9_assert_finding_with(M9_LEAK, "cfdriver", m9_check());
	m9_reset();
}

static void
netbsd_device_switch_is_a_resource(void **state)
{
	devmajor_t block = NODEVMAJOR, character = NODEVMAJOR;

	assert_int_equal(
	    devsw_attach("bell", NULL, &block, &bell_cdevsw, &character), 0);
	assert_ptr_equal(cdevsw_lookup(makedev(character, 1)), &bell_cdevsw);
	devsw_detach(NULL, &bell_cdevsw);
	m9_check();
	devsw_attach("bell", NULL, &block, &bell_cdevsw, &character);
	m9_assert_finding_with(M9_LEAK, "device switch", m9_check());
	m9_reset();
}

static int
make_knob(const char *name, int *data, const struct sysctlnode **node)
{
	return sysctl_createv(NULL, 0, NULL, node, CTLFLAG_READWRITE,
	    CTLTYPE_INT, name, NULL, NULL, 0, data, 0, CTL_HW, CTL_CREATE,
	    CTL_EOL);
}

static void
netbsd_sysctl_node_may_stay_unless_it_points_into_the_heap(void **state)
{
	static int lasting = 5;
	int *passing = kmem_zalloc(sizeof(int), KM_SLEEP), old, new = 6;
	const struct sysctlnode *node, *again;
	size_t size = sizeof(old);

	assert_int_equal(make_knob("a.b", &lasting, &node), EINVAL);
	assert_int_equal(make_knob("lasting", &lasting, &node), 0);
	assert_int_equal(make_knob("lasting", &lasting, &again), 0);
	assert_ptr_equal(again, node);
	assert_int_equal(sysctl_lookup(NULL, 0, &old, &size, &new, sizeof(new),
			     NULL, NULL, node),
	    0);
	assert_int_equal(old, 5);
	assert_int_equal(lasting, 6);
	make_knob("passing", passing, &node);
	sysctl_destroyv(NULL, CTL_HW, node->sysctl_num, CTL_EOL);
	m9_keep(passing);
	m9_check();
	make_knob("passing", passing, &node);
	m9_assert_finding_with(M9_LEAK, "sysctl node", m9_check());
	m9_reset();
}

static void
netbsd_uiomove_gathers_and_faults(void **state)
{
	char text[4], halves[2][2] = { "ab", "cd" };
	struct iovec iov[] = { { halves[0], 2 }, { halves[1], 2 } };
	struct uio uio = { iov, 2, 0, 4, UIO_WRITE, NULL };

	iov[0].iov_base = NULL;
	assert_int_equal(uiomove(text, 4, &uio), EFAULT);
	iov[0].iov_base = halves[0];
	UIO_SETUP_SYSSPACE(&uio);
	assert_int_equal(uiomove(text, 9, &uio), 0);
	assert_memory_equal(text, "abcd", 4);
	assert_int_equal(uio.uio_resid, 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_each_resource_bug_is_named),
		m9_unit_test(netbsd_fixed_driver_is_silent_whatever_fails),
		m9_unit_test(netbsd_failed_attach_is_detached_too),
		m9_unit_test(netbsd_plug_configures_a_unit_and_runs_its_hooks),
		m9_unit_test(netbsd_softc_has_only_its_declared_size),
		m9_unit_test(netbsd_device_stays_suspended_until_all_let_go),
		m9_unit_test(netbsd_hooks_run_in_the_order_of_a_boot),
		m9_unit_test(netbsd_config_found_has_the_forms_of_7_and_10),
		m9_unit_test(netbsd_intr_alloc_falls_back_to_what_there_is),
		m9_unit_test(netbsd_dma_sync_has_the_kernels_rules),
		m9_unit_test(netbsd_module_brings_its_own_tables),
		m9_unit_test(netbsd_device_switch_is_a_resource),
		m9_unit_test(
		    netbsd_sysctl_node_may_stay_unless_it_points_into_the_heap),
		m9_unit_test(netbsd_uiomove_gathers_and_faults),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
