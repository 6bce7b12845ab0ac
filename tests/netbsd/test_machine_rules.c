/* The machine's assertions, hidden locks and edge values, with legal twins. */
#include "support/bugs.h"

#include <sys/bus.h>
#include <sys/conf.h>
#include <sys/device.h>
#include <sys/rndsource.h>
#include <sys/sysctl.h>

#include <dev/pci/pcivar.h>
#include <dev/sysmon/sysmonvar.h>

#define assert_panics(words, ...) \
	assert_contains(          \
	    m9_assert_finding(M9_PANIC, __VA_ARGS__)->kernel_text, words)

static struct m9_device *device;
static struct pci_attach_args args;
static device_t self;

static void
any_attach(device_t parent, device_t dev, void *aux)
{
	self = dev;
	args = *(struct pci_attach_args *)aux;
}

static int
any_detach(device_t dev, int flags)
{
	return 0;
}

CFATTACH_DECL_NEW(any, 0, NULL, any_attach, any_detach, NULL);
CFDRIVER_DECL(any, DV_DULL, NULL);

static void
plug(void)
{
	device = m9_device_new("id 1234:0009\n");
	m9_device_plug(device, &any_ca, NULL);
}

static int
ignore_interrupt(void *unused)
{
	return 0;
}

static int
accept_mode(struct sysmon_wdog *dog)
{
	return 0;
}

static struct evcnt counter;
static krndsource_t source;
static struct sysmon_wdog watchdog = { .smw_name = "dog",
	.smw_setmode = accept_mode };
static struct sysmon_envsys *sensors;
static envsys_data_t sensor = { .desc = "heat" };
static struct sysctllog *knobs;
static const struct cdevsw entries;
static devmajor_t block_major = NODEVMAJOR, major_number = NODEVMAJOR;
static pci_intr_handle_t *vectors;
static device_t child;
static void *cookie;

/* A driver's life in order.  A LOCK step only takes an adaptive mutex. */
#define STEPS(SLEEP, LOCK)                                                     \
	LOCK(evcnt_attach_dynamic, &counter, 0, NULL, "any", "calls")          \
	LOCK(evcnt_detach, &counter)                                           \
	LOCK(devsw_attach, "any", NULL, &block_major, &entries, &major_number) \
	LOCK(devsw_detach, NULL, &entries)                                     \
	LOCK(config_pending_incr, self)                                        \
	LOCK(config_pending_decr, self)                                        \
	LOCK(sysctl_destroyv, NULL, CTL_HW, CREATE_BASE + 9, CTL_EOL)          \
	LOCK(sysctl_teardown, &knobs)                                          \
	LOCK(sysmon_envsys_sensor_attach, sensors, &sensor)                    \
	LOCK(sysmon_envsys_sensor_detach, sensors, &sensor)                    \
	SLEEP(sysmon_envsys_destroy, sensors)                                  \
	LOCK(sysmon_wdog_register, &watchdog)                                  \
	SLEEP(sysmon_wdog_unregister, &watchdog)                               \
	SLEEP(rnd_attach_source, &source, "any", RND_TYPE_NET, 0)              \
	SLEEP(rnd_detach_source, &source)                                      \
	SLEEP(pmf_device_register1, self, NULL, NULL, NULL)                    \
	LOCK(pmf_device_suspend, self, PMF_Q_SELF)                             \
	LOCK(pmf_device_resume, self, PMF_Q_SELF)                              \
	SLEEP(pmf_device_deregister, self)                                     \
	SLEEP(pci_intx_alloc, &args, &vectors)                                 \
	SLEEP(establish, vectors[0])                                           \
	SLEEP(pci_intr_disestablish, NULL, cookie)                             \
	SLEEP(pci_intr_release, NULL, vectors, 1)                              \
	SLEEP(config_detach, child, 0)

static void
establish(pci_intr_handle_t handle)
{
	cookie =
	    pci_intr_establish(NULL, handle, IPL_VM, ignore_interrupt, NULL);
}

#define DEFINE_STEP(name, ...)                \
	static void call_##name(void *unused) \
	{                                     \
		name(__VA_ARGS__);            \
	}
#define LIST_SLEEP(name, ...) { #name, call_##name, true },
#define LIST_LOCK(name, ...)  { #name, call_##name, false },

STEPS(DEFINE_STEP, DEFINE_STEP)

static const struct step {
	const char *name;
	void (*call)(void *);
	bool sleeps;
} steps[] = { STEPS(LIST_SLEEP, LIST_LOCK) };

static kmutex_t spin;

static void
call_under_spin(const struct step *s)
{
	mutex_enter(&spin);
	s->call(NULL);
	mutex_exit(&spin);
}

#define assert_refused(step, ...)                                     \
	do {                                                          \
		if (M9_EXPECT(M9_BAD_CONTEXT, __VA_ARGS__) == NULL)   \
			fail_msg("%s was let through", (step)->name); \
	} while (0)

static void
netbsd_machine_calls_have_the_contexts_of_their_locks(void **state)
{
	plug();
	mutex_init(&spin, MUTEX_DEFAULT, IPL_VM);
	child = config_found(self, NULL, NULL);
	sensors = sysmon_envsys_create();
	sysctl_createv(&knobs, 0, NULL, NULL, 0, CTLTYPE_NODE, "any", NULL,
	    NULL, 0, NULL, 0, CTL_HW, CTL_CREATE, CTL_EOL);
	for (const struct step *s = steps; s < steps + nitems(steps); s++) {
		assert_refused(s, m9_interrupt(M9_INTR_FAST, s->call, NULL));
		assert_refused(s, call_under_spin(s));
		if (s->sleeps) {
			assert_refused(
			    s, m9_interrupt(M9_INTR_THREAD, s->call, NULL));
			s->call(NULL);
		} else
			m9_interrupt(M9_INTR_THREAD, s->call, NULL);
	}
	m9_device_unplug(device);
}

static int
allocate(bus_size_t size, bus_size_t align, bus_size_t boundary, int most)
{
	bus_dma_segment_t segs[2];
	int count;
	const int error = bus_dmamem_alloc(
	    NULL, size, align, boundary, segs, most, &count, BUS_DMA_WAITOK);

	if (error == 0)
		bus_dmamem_free(NULL, segs, count);
	return error;
}

static void
netbsd_dma_memory_is_placed_by_powers_of_two(void **state)
{
	assert_panics("alignment - 1", allocate(64, 24, 0, 1));
	assert_panics("boundary - 1", allocate(64, 0, 0xffff, 1));
	assert_int_equal(allocate(64, 32, 0x10000, 1), 0);
	assert_int_equal(allocate(2 * PAGE_SIZE, 0, PAGE_SIZE, 1), EFBIG);
	assert_int_equal(allocate(2 * PAGE_SIZE, 0, PAGE_SIZE, 2), 0);
}

static void
netbsd_dma_memory_is_mapped_whole_and_by_pages(void **state)
{
	bus_dma_segment_t seg;
	void *kva;
	int count;

	bus_dmamem_alloc(NULL, 2 * PAGE_SIZE, 0, 0, &seg, 1, &count, 0);
	assert_panics(
	    "size botch", bus_dmamem_map(NULL, &seg, 1, PAGE_SIZE, &kva, 0));
	assert_int_equal(
	    bus_dmamem_map(NULL, &seg, 1, PAGE_SIZE + 1, &kva, 0), 0);
	assert_panics(
	    "offset unaligned", bus_dmamem_mmap(NULL, &seg, 1, 8, 0, 0));
	assert_int_equal(bus_dmamem_mmap(NULL, &seg, 1, PAGE_SIZE, 0, 0),
	    seg.ds_addr / PAGE_SIZE + 1);
	bus_dmamem_unmap(NULL, kva, PAGE_SIZE + 1);
	bus_dmamem_free(NULL, &seg, 1);
}

static int
load_pair(bus_addr_t second, bus_size_t largest, bus_size_t boundary)
{
	bus_dma_segment_t pair[] = { { 0x1f00, 0x100 }, { second, 0x100 } };
	bus_dmamap_t map;
	int error;

	bus_dmamap_create(NULL, 0x200, 1, largest, boundary, 0, &map);
	if ((error = bus_dmamap_load_raw(NULL, map, pair, 2, 0x200, 0)) == 0)
		assert_int_equal(map->dm_segs[0].ds_len, 0x200);
	bus_dmamap_destroy(NULL, map);
	return error;
}

static void
netbsd_dma_load_joins_neighbours_within_its_limits(void **state)
{
	assert_int_equal(load_pair(0x2000, 0x200, 0), 0);
	assert_int_equal(load_pair(0x2001, 0x200, 0), EFBIG);
	assert_int_equal(load_pair(0x2000, 0x1ff, 0), EFBIG);
	assert_int_equal(load_pair(0x2000, 0x200, 0x1000), EFBIG);
}

static void
netbsd_vectors_have_the_kernels_rules(void **state)
{
	int three = 3;

	plug();
	assert_panics("count > 0", pci_msix_alloc_exact(&args, &vectors, 0));
	assert_panics("count - 1", pci_msi_alloc(&args, &vectors, &three));
	assert_int_equal(
	    pci_msix_alloc_map(&args, &vectors, (u_int[]){ 1, 4, 1 }, 3),
	    EINVAL);
	assert_int_equal(
	    pci_msix_alloc_map(&args, &vectors, (u_int[]){ 1, 4, 0 }, 3), 0);
	pci_intr_release(NULL, vectors, 3);
	args.pa_flags &= ~(PCI_FLAGS_MSI_OKAY | PCI_FLAGS_MSIX_OKAY);
	assert_int_equal(pci_msix_alloc_exact(&args, &vectors, 1), ENODEV);
	assert_int_equal(pci_intr_alloc(&args, &vectors, NULL, 0), 0);
	assert_int_equal(pci_intr_type(NULL, vectors[0]), PCI_INTR_TYPE_INTX);
	pci_intr_release(NULL, vectors, 1);
	m9_device_unplug(device);
}

static int
submap(bus_size_t size, bus_size_t offset)
{
	bus_space_handle_t handle;
	const int error = pci_mapreg_submap(&args, PCI_BAR0,
	    PCI_MAPREG_TYPE_MEM, 0, size, offset, NULL, &handle, NULL, &size);

	if (error == 0)
		bus_space_unmap(args.pa_memt, handle, size);
	return error;
}

static int
set_power(pcireg_t to)
{
	return pci_set_powerstate(NULL, args.pa_tag, to);
}

static void
netbsd_pci_refuses_what_the_kernel_does(void **state)
{
	plug();
	assert_int_equal(submap(0, 0), 0);
	assert_int_equal(submap(16, 16), 0);
	assert_int_not_equal(submap(0, 16), 0);
	assert_int_equal(set_power(PCI_PMCSR_STATE_D3), 0);
	assert_int_equal(set_power(PCI_PMCSR_STATE_D1), EINVAL);
	assert_int_equal(set_power(PCI_PMCSR_STATE_D0), 0);
	m9_device_unplug(device);
}

static void
netbsd_compatible_table_ends_at_all_ones(void **state)
{
	static const struct device_compatible_entry table[] = { { .id = 0 },
		{ .id = PCI_ID_CODE(0x1234, 9) }, PCI_COMPAT_EOL };

	plug();
	assert_int_equal(pci_compatible_match(&args, table), 1);
	assert_ptr_equal(pci_compatible_lookup(&args, table), &table[1]);
	assert_ptr_equal(pci_compatible_lookup_id(0, table), &table[0]);
	assert_null(pci_compatible_lookup_id(PCI_COMPAT_EOL_VALUE, table));
	m9_device_unplug(device);
}

static void
netbsd_counter_needs_its_names_when_attached(void **state)
{
	assert_panics("group length",
	    evcnt_attach_dynamic(&counter, 0, NULL, "", "calls"));
	assert_panics(
	    "name length", evcnt_attach_dynamic(&counter, 0, NULL, "any", ""));
	m9_assert_finding(
	    M9_FAULT, evcnt_attach_dynamic(&counter, 0, NULL, NULL, "calls"));
	evcnt_attach_dynamic(&counter, 0, NULL, "any", "calls");
	evcnt_detach(&counter);
}

static void
ignore_activity(device_t dev, devactive_t sort)
{
}

static void
netbsd_activity_handler_is_registered_once(void **state)
{
	plug();
	assert_true(device_active_register(self, ignore_activity));
	assert_panics(
	    "!= handler", device_active_register(self, ignore_activity));
	device_active_deregister(self, ignore_activity);
	m9_device_unplug(device);
}

static void
netbsd_shutdown_detaches_only_those_that_ask(void **state)
{
	plug();
	child = config_found(self, NULL, NULL);
	assert_int_equal(config_detach(child, DETACH_SHUTDOWN), EOPNOTSUPP);
	child->dv_flags |= DVF_DETACH_SHUTDOWN;
	assert_int_equal(config_detach(child, DETACH_SHUTDOWN), 0);
	m9_device_unplug(device);
}

static void
netbsd_recursive_suspend_counts_on_a_suspended_device(void **state)
{
	plug();
	pmf_device_register(self, NULL, NULL);
	assert_true(pmf_device_suspend(self, PMF_Q_SELF));
	assert_true(pmf_device_recursive_suspend(self, PMF_Q_NONE));
	assert_true(pmf_device_resume(self, PMF_Q_SELF));
	assert_false(device_is_active(self));
	assert_true(pmf_device_resume(self, PMF_Q_NONE));
	assert_true(device_is_active(self));
	pmf_device_deregister(self);
	m9_device_unplug(device);
}

static void
netbsd_driver_goes_after_its_attachments(void **state)
{
	config_cfdriver_attach(&any_cd);
	config_cfattach_attach("any", &any_ca);
	assert_int_equal(config_cfdriver_detach(&any_cd), EBUSY);
	assert_int_equal(config_cfattach_detach("any", &any_ca), 0);
	assert_int_equal(config_cfdriver_detach(&any_cd), 0);
}

static void
netbsd_component_comes_and_goes_whole(void **state)
{
	static struct cfdata table[1];
	struct cfdata own = {
		.cf_name = "any", .cf_atname = "any", .cf_fstate = FSTATE_STAR
	};
	const cfdriver_t drivers[] = { &any_cd, NULL };
	const struct cfattachinit list[] = {
		{ "any", (cfattach_t[]){ &any_ca, NULL } }, { 0 }
	};

	config_cfattach_attach("any", &any_ca);
	assert_int_equal(config_init_component(drivers, list, table), EEXIST);
	config_cfattach_detach("any", &any_ca);
	assert_int_equal(config_init_component(drivers, list, table), 0);
	plug();
	child = config_attach(self, &own, &args, NULL);
	assert_int_equal(config_fini_component(drivers, list, table), EBUSY);
	config_detach(child, 0);
	m9_device_unplug(device);
	assert_int_equal(config_fini_component(drivers, list, table), 0);
}

static void
netbsd_major_has_one_owner(void **state)
{
	static const struct cdevsw other;
	devmajor_t number = 200;

	assert_int_equal(devsw_attach("a", NULL, NULL, &entries, &number), 0);
	assert_int_equal(
	    devsw_attach("b", NULL, NULL, &other, &number), EEXIST);
	devsw_detach(NULL, &entries);
	assert_int_equal(devsw_attach("b", NULL, NULL, &other, &number), 0);
	devsw_detach(NULL, &other);
}

static void
netbsd_watchdogs_have_own_names_and_one_is_armed(void **state)
{
	struct sysmon_wdog other = watchdog;

	assert_int_equal(sysmon_wdog_register(&watchdog), 0);
	assert_int_equal(sysmon_wdog_register(&other), EEXIST);
	other.smw_name = "pup";
	assert_int_equal(sysmon_wdog_register(&other), 0);
	assert_int_equal(
	    sysmon_wdog_setmode(&other, WDOG_MODE_DISARMED, 0), EINVAL);
	assert_int_equal(sysmon_wdog_setmode(&other, WDOG_MODE_KTICKLE, 9), 0);
	assert_int_equal(
	    sysmon_wdog_setmode(&watchdog, WDOG_MODE_KTICKLE, 9), EBUSY);
	assert_int_equal(sysmon_wdog_setmode(&other, WDOG_MODE_DISARMED, 0), 0);
	sysmon_wdog_unregister(&other);
	sysmon_wdog_unregister(&watchdog);
}

static int
make_node(struct sysctllog **log, int flags, int type)
{
	return sysctl_createv(log, 0, NULL, NULL, flags, type, "any", NULL,
	    NULL, 0, NULL, 0, CTL_HW, CTL_CREATE, CTL_EOL);
}

static void
netbsd_sysctl_has_the_kernels_edges(void **state)
{
	struct sysctllog *log = NULL;

	assert_int_equal(
	    make_node(NULL, CTLFLAG_IMMEDIATE, CTLTYPE_STRING), EINVAL);
	assert_int_equal(make_node(NULL, CTLFLAG_PERMANENT, CTLTYPE_NODE), 0);
	assert_int_equal(make_node(&log, 0, CTLTYPE_NODE), 0);
	assert_null(log);
	assert_int_equal(
	    sysctl_destroyv(NULL, CTL_HW, CREATE_BASE + 9, CTL_EOL), ENOENT);
	assert_int_equal(
	    sysctl_destroyv(NULL, CTL_HW, CREATE_BASE + 9, 1, CTL_EOL), 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(
		    netbsd_machine_calls_have_the_contexts_of_their_locks),
		m9_unit_test(netbsd_dma_memory_is_placed_by_powers_of_two),
		m9_unit_test(netbsd_dma_memory_is_mapped_whole_and_by_pages),
		m9_unit_test(
		    netbsd_dma_load_joins_neighbours_within_its_limits),
		m9_unit_test(netbsd_vectors_have_the_kernels_rules),
		m9_unit_test(netbsd_pci_refuses_what_the_kernel_does),
		m9_unit_test(netbsd_compatible_table_ends_at_all_ones),
		m9_unit_test(netbsd_counter_needs_its_names_when_attached),
		m9_unit_test(netbsd_activity_handler_is_registered_once),
		m9_unit_test(netbsd_shutdown_detaches_only_those_that_ask),
		m9_unit_test(
		    netbsd_recursive_suspend_counts_on_a_suspended_device),
		m9_unit_test(netbsd_driver_goes_after_its_attachments),
		m9_unit_test(netbsd_component_comes_and_goes_whole),
		m9_unit_test(netbsd_major_has_one_owner),
		m9_unit_test(netbsd_watchdogs_have_own_names_and_one_is_armed),
		m9_unit_test(netbsd_sysctl_has_the_kernels_edges),
	};

	return RUN_TESTS(tests);
}
