/* The machine's assertions, hidden sleeps and edge values, with legal twins. */
#include "checks.h"

#include <sys/device.h>
#include <sys/sensors.h>

#include <machine/bus.h>

#include <dev/pci/pcireg.h>
#include <dev/pci/pcivar.h>

static struct m9_device *device;
static struct pci_attach_args args;
static struct device *self;
static void (*in_attach)(void), (*in_detach)(void);

static int
any_match(struct device *parent, void *match, void *aux)
{
	return 1;
}

static void
any_attach(struct device *parent, struct device *dev, void *aux)
{
	self = dev;
	args = *(struct pci_attach_args *)aux;
	if (in_attach != NULL)
		in_attach();
}

static int
any_detach(struct device *dev, int flags)
{
	if (in_detach != NULL)
		in_detach();
	return config_detach_children(dev, flags);
}

static void
plug(void (*attach)(void), void (*detach)(void))
{
	static const struct cfattach ca = { .ca_devsize = sizeof(struct device),
		.ca_match = any_match,
		.ca_attach = any_attach,
		.ca_detach = any_detach };

	in_attach = attach;
	in_detach = detach;
	device = m9_device_new("id 1234:0009\n");
	m9_device_plug(device, &ca, NULL);
}

static int
ignore_interrupt(void *unused)
{
	return 0;
}

static void
ignore_task(void *unused)
{
}

static bus_space_tag_t tag;
static bus_space_handle_t handle;
static bus_size_t size;
static struct sensor_task *task;
static struct device *child;
static void *cookie;

static void
map(int reg, pcireg_t type)
{
	assert_int_equal(
	    pci_mapreg_map(&args, reg, type, 0, &tag, &handle, NULL, &size, 0),
	    0);
}

static void
establish(int level)
{
	pci_intr_handle_t line;

	pci_intr_map(&args, &line);
	cookie = pci_intr_establish(
	    args.pa_pc, line, level, ignore_interrupt, NULL, "any");
}

static void
add_child(void)
{
	child = config_found(self, NULL, NULL);
}

static void
remove_child(void)
{
	assert_int_equal(config_detach(child, 0), 0);
}

/* It is refused under a mutex, and allowed without. */
#define assert_sleeps(...)                                         \
	do {                                                       \
		struct mutex mtx;                                  \
                                                                   \
		mtx_init(&mtx, IPL_NET);                           \
		m9_assert_finding(M9_BAD_CONTEXT, mtx_enter(&mtx); \
				  __VA_ARGS__);                    \
		__VA_ARGS__;                                       \
	} while (0)

static void
openbsd_machine_calls_that_take_an_rwlock_may_sleep(void **state)
{
	plug(NULL, NULL);
	assert_sleeps(map(0x10, PCI_MAPREG_TYPE_MEM));
	assert_sleeps(bus_space_unmap(tag, handle, size));
	assert_sleeps(establish(IPL_NET));
	assert_sleeps(intr_barrier(cookie));
	pci_intr_disestablish(args.pa_pc, cookie);
	assert_sleeps(task = sensor_task_register(NULL, ignore_task, 5));
	sensor_task_unregister(task);
	assert_sleeps(add_child());
	assert_sleeps(remove_child());
	m9_device_unplug(device);
}

static void
map_ports(void *unused)
{
	map(0x14, PCI_MAPREG_TYPE_IO);
}

static void
openbsd_ports_need_no_sleep_and_have_no_wide_registers(void **state)
{
	plug(NULL, NULL);
	m9_interrupt(M9_INTR_THREAD, map_ports, NULL);
	assert_null(bus_space_vaddr(tag, handle));
	assert_kernel_panics(M9_PANIC,
	    "bus_space_read_8: invalid bus space tag",
	    bus_space_read_8(tag, handle, 0));
	assert_kernel_panics(M9_PANIC, "bus_space_write_8: invalid",
	    bus_space_write_8(tag, handle, 0, 1));
	bus_space_unmap(tag, handle, size);
	map(0x10, PCI_MAPREG_TYPE_MEM);
	bus_space_write_8(tag, handle, 0, 1);
	assert_int_equal(bus_space_read_8(tag, handle, 0), 1);
	bus_space_unmap(tag, handle, size);
	m9_device_unplug(device);
}

static void
add_and_remove_child(void)
{
	add_child();
	remove_child();
}

static void
openbsd_attach_and_detach_wait_for_each_other(void **state)
{
	plug(add_child, remove_child);
	assert_int_equal(m9_device_unplug(device), 0);
	m9_assert_finding_with(M9_DEADLOCK, "config_detach was called during",
	    plug(add_and_remove_child, NULL));
	m9_reset();
	plug(NULL, add_child);
	m9_assert_finding_with(M9_DEADLOCK, "config_attach was called during",
	    m9_device_unplug(device));
	m9_reset();
}

static void
openbsd_long_driver_name_leaves_no_room_for_the_unit(void **state)
{
	static const struct cfattach ca = { .ca_devsize = sizeof(struct device),
		.ca_match = any_match,
		.ca_attach = any_attach };
	static struct cfdriver fits = { .cd_name = "fourteenletter" };
	static struct cfdriver is_long = { .cd_name = "fifteen_letters" };

	in_attach = NULL;
	assert_non_null(m9_device_plug(m9_device_new("id 1:1"), &ca, &fits));
	m9_reset();
	assert_kernel_panics(M9_PANIC, "device name too long",
	    m9_device_plug(m9_device_new("id 1:1"), &ca, &is_long));
	m9_reset();
}

static void
openbsd_interrupts_have_the_kernels_rules(void **state)
{
	pci_intr_handle_t line;

	plug(NULL, NULL);
	assert_kernel_panics(M9_BAD_FLAGS, "IPL_MPSAFE", establish(IPL_AUDIO));
	establish(IPL_AUDIO | IPL_MPSAFE);
	pci_intr_disestablish(args.pa_pc, cookie);
	assert_kernel_panics(
	    M9_PANIC, "PCI_MSI_VEC", pci_intr_map_msix(&args, 256, &line));
	assert_int_equal(pci_intr_map_msix(&args, 255, &line), 1);
	args.pa_rawintrpin = 0;
	assert_int_equal(pci_intr_map(&args, &line), 1);
	assert_int_equal(line.line, -1);
	m9_device_unplug(device);
}

static int
find_wide_bar(int reg)
{
	return pci_mapreg_info(args.pa_pc, args.pa_tag, reg,
	    PCI_MAPREG_TYPE_MEM | PCI_MAPREG_MEM_TYPE_64BIT, NULL, NULL, NULL);
}

static pcireg_t
command(void)
{
	return pci_conf_read(args.pa_pc, args.pa_tag, PCI_COMMAND_STATUS_REG);
}

static void
openbsd_pci_has_the_kernels_edges(void **state)
{
	plug(NULL, NULL);
	assert_kernel_panics(M9_PANIC, "bad 64-bit", find_wide_bar(0x24));
	assert_int_equal(find_wide_bar(0x20), 0);
	map(0x10, PCI_MAPREG_TYPE_MEM);
	bus_space_unmap(tag, handle, size);
	assert_true(command() & PCI_COMMAND_MEM_ENABLE);
	pci_set_powerstate(args.pa_pc, args.pa_tag, PCI_PMCSR_STATE_D3);
	assert_false(command() & PCI_COMMAND_MEM_ENABLE);
	m9_device_unplug(device);
}

static int
allocate(bus_size_t bytes, bus_size_t align, bus_size_t boundary, int most)
{
	bus_dma_segment_t segs[2];
	int found;
	const int error = bus_dmamem_alloc(
	    args.pa_dmat, bytes, align, boundary, segs, most, &found, 0);

	if (error == 0)
		bus_dmamem_free(args.pa_dmat, segs, found);
	return error;
}

static void
openbsd_dma_memory_is_placed_by_powers_of_two(void **state)
{
	plug(NULL, NULL);
	assert_kernel_panics(M9_PANIC, "alignment - 1", allocate(64, 24, 0, 1));
	assert_kernel_panics(M9_PANIC, "boundary - 1", allocate(64, 0, 24, 1));
	assert_kernel_panics(M9_PANIC, "maxseg > 0", allocate(64, 0, 0, 0));
	assert_kernel_panics(M9_PANIC, "maxseg * boundary",
	    allocate(2 * PAGE_SIZE, 0, PAGE_SIZE, 1));
	assert_int_equal(allocate(2 * PAGE_SIZE, 32, PAGE_SIZE, 2), 0);
	assert_int_equal(allocate(0, 0, 0, 1), EINVAL);
	m9_device_unplug(device);
}

static bus_dma_segment_t pages;
static caddr_t kva;

static int
map_pages(size_t bytes, int flags)
{
	const int error =
	    bus_dmamem_map(args.pa_dmat, &pages, 1, bytes, &kva, flags);

	if (error == 0)
		bus_dmamem_unmap(args.pa_dmat, kva, bytes);
	return error;
}

static void
openbsd_uncached_dma_memory_is_mapped_whole(void **state)
{
	int found;

	plug(NULL, NULL);
	bus_dmamem_alloc(
	    args.pa_dmat, 2 * PAGE_SIZE, 0, 0, &pages, 1, &found, 0);
	assert_int_equal(map_pages(PAGE_SIZE, 0), 0);
	assert_kernel_panics(
	    M9_PANIC, "size botch", map_pages(PAGE_SIZE, BUS_DMA_NOCACHE));
	assert_sleeps(map_pages(2 * PAGE_SIZE, BUS_DMA_NOCACHE));
	assert_kernel_panics(M9_PANIC, "offset unaligned",
	    bus_dmamem_mmap(args.pa_dmat, &pages, 1, 8, 0, 0));
	assert_int_equal(
	    bus_dmamem_mmap(args.pa_dmat, &pages, 1, PAGE_SIZE, 0, 0),
	    pages.ds_addr + PAGE_SIZE);
	bus_dmamem_free(args.pa_dmat, &pages, 1);
	m9_device_unplug(device);
}

/* Two buffers of 16 bytes, into a map of one segment. */
static int
load_pair(size_t gap, bus_size_t largest)
{
	char *buffer = malloc(64, M_DEVBUF, M_WAITOK);
	struct iovec iov[] = { { buffer, 16 }, { buffer + 16 + gap, 16 } };
	struct uio uio = { .uio_iov = iov,
		.uio_iovcnt = 2,
		.uio_resid = 32,
		.uio_segflg = UIO_SYSSPACE };
	bus_dmamap_t dma;
	int error;

	bus_dmamap_create(args.pa_dmat, 32, 1, largest, 0, 0, &dma);
	if ((error = bus_dmamap_load_uio(args.pa_dmat, dma, &uio, 0)) == 0)
		assert_int_equal(dma->dm_segs[0].ds_len, 32);
	bus_dmamap_destroy(args.pa_dmat, dma);
	free(buffer, M_DEVBUF, 64);
	return error;
}

static void
openbsd_dma_load_joins_neighbours_within_its_limits(void **state)
{
	plug(NULL, NULL);
	assert_int_equal(load_pair(0, 32), 0);
	assert_int_equal(load_pair(1, 32), EFBIG);
	assert_int_equal(load_pair(0, 31), EFBIG);
	m9_device_unplug(device);
}

static void
openbsd_sensors_take_the_first_gap_in_their_numbers(void **state)
{
	struct ksensor sensors[3] = { { .type = SENSOR_TEMP },
		{ .type = SENSOR_TEMP }, { .type = SENSOR_TEMP } };
	struct ksensordev devs[3] = { 0 };

	for (int i = 0; i < 3; i++) {
		sensor_attach(&devs[0], &sensors[i]);
		sensordev_install(&devs[i]);
	}
	m9_assert_finding_with(M9_LOCK_MISUSE, "attached already",
	    sensor_attach(&devs[0], &sensors[1]));
	sensor_detach(&devs[0], &sensors[1]);
	sensor_attach(&devs[0], &sensors[1]);
	assert_int_equal(sensors[1].numt, 1);
	assert_int_equal(devs[0].maxnumt[SENSOR_TEMP], 3);
	sensordev_deinstall(&devs[1]);
	sensordev_install(&devs[1]);
	assert_int_equal(devs[1].num, 1);
	for (int i = 0; i < 3; i++)
		sensordev_deinstall(&devs[i]);
}

static struct rwlock sensor_lock;

static void
read_under_lock(void *unused)
{
	rw_enter_write(&sensor_lock);
	rw_exit_write(&sensor_lock);
}

static void
start_reading(void)
{
	rw_init(&sensor_lock, "sensorlk");
	task = sensor_task_register(NULL, read_under_lock, 1);
	m9_clock_advance(2 * M9_SEC);
}

static void
openbsd_sensor_task_is_not_removed_under_its_own_lock(void **state)
{
	start_reading();
	sensor_task_unregister(task);
	assert_no_finding();
	start_reading();
	rw_enter_write(&sensor_lock);
	m9_assert_finding(M9_LOCK_ORDER, sensor_task_unregister(task));
	m9_reset();
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(
		    openbsd_machine_calls_that_take_an_rwlock_may_sleep),
		m9_unit_test(
		    openbsd_ports_need_no_sleep_and_have_no_wide_registers),
		m9_unit_test(openbsd_attach_and_detach_wait_for_each_other),
		m9_unit_test(
		    openbsd_long_driver_name_leaves_no_room_for_the_unit),
		m9_unit_test(openbsd_interrupts_have_the_kernels_rules),
		m9_unit_test(openbsd_pci_has_the_kernels_edges),
		m9_unit_test(openbsd_dma_memory_is_placed_by_powers_of_two),
		m9_unit_test(openbsd_uncached_dma_memory_is_mapped_whole),
		m9_unit_test(
		    openbsd_dma_load_joins_neighbours_within_its_limits),
		m9_unit_test(
		    openbsd_sensors_take_the_first_gap_in_their_numbers),
		m9_unit_test(
		    openbsd_sensor_task_is_not_removed_under_its_own_lock),
	};

	return RUN_TESTS(tests);
}
