/*
 * pci(9).  The machine is root0, nexus0, pcib0 and pci0, each the child of the
 * last.  All four have these methods, since drivers do ask their ancestors.
 */
#include "dialect/freebsd/machine/pci.h"

#ifdef HAS_NEWBUS
#ifdef HAS_PCI
#include <dev/pci/pcireg.h>
#include <dev/pci/pcivar.h>
#endif

enum {
	ROOT,
	NEXUS,
	BRIDGE,
	BUS,
	ANCESTORS
};

static struct m9k_device ancestors[ANCESTORS];

static const struct m9e_resource_spec function_spec = { "PCI function",
	"removed" };

struct pci_function *
function_of(device_t dev)
{
	while (dev != NULL && dev->function == NULL)
		dev = dev->parent;
	return dev != NULL ? dev->function : NULL;
}

#ifdef HAS_PCI
/* A bridge is an empty slot: it has no id that a driver could know. */
static struct m9_device *
hardware_of(device_t dev)
{
	return function_of(dev) != NULL ? function_of(dev)->hardware : NULL;
}

uint32_t
pci_config_get(device_t dev, int reg, int width, m9e_site site)
{
	return m9e_pci_read(
	    hardware_of(dev), (unsigned)reg, (unsigned)width, site);
}

void
pci_config_change(
    device_t dev, int reg, uint32_t mask, uint32_t bits, m9e_site site)
{
	m9e_pci_write(hardware_of(dev), (unsigned)reg, 2,
	    (pci_config_get(dev, reg, 2, site) & ~mask) | bits, site);
}

int
pci_capability_at(device_t dev, int id)
{
	return hardware_of(dev) != NULL ?
	    (int)m9e_pci_capability(hardware_of(dev), (unsigned)id) :
	    0;
}

static bool
is_width(int width)
{
	return width == 1 || width == 2 || width == 4;
}

static uint32_t
read_config(device_t bus __unused, device_t dev, int reg, int width)
{
	return is_width(width) ? pci_config_get(dev, reg, width, M9E_CALLER) :
				 ~0U;
}

static void
write_config(
    device_t bus __unused, device_t dev, int reg, uint32_t value, int width)
{
	if (is_width(width))
		m9e_pci_write(hardware_of(dev), (unsigned)reg, (unsigned)width,
		    value, M9E_CALLER);
}

static int
read_ivar(device_t bus, device_t dev, int which, uintptr_t *result)
{
	static const struct {
		int ivar, reg, width;
	} registers[] = {
		{ PCI_IVAR_SUBVENDOR, PCIR_SUBVEND_0, 2 },
		{ PCI_IVAR_SUBDEVICE, PCIR_SUBDEV_0, 2 },
		{ PCI_IVAR_VENDOR, PCIR_VENDOR, 2 },
		{ PCI_IVAR_DEVICE, PCIR_DEVICE, 2 },
		{ PCI_IVAR_DEVID, PCIR_DEVVENDOR, 4 },
		{ PCI_IVAR_CLASS, PCIR_CLASS, 1 },
		{ PCI_IVAR_SUBCLASS, PCIR_SUBCLASS, 1 },
		{ PCI_IVAR_PROGIF, PCIR_PROGIF, 1 },
		{ PCI_IVAR_REVID, PCIR_REVID, 1 },
		{ PCI_IVAR_INTPIN, PCIR_INTPIN, 1 },
		{ PCI_IVAR_IRQ, PCIR_INTLINE, 1 },
		{ PCI_IVAR_CMDREG, PCIR_COMMAND, 2 },
		{ PCI_IVAR_CACHELNSZ, PCIR_CACHELNSZ, 1 },
		{ PCI_IVAR_MINGNT, PCIR_MINGNT, 1 },
		{ PCI_IVAR_MAXLAT, PCIR_MAXLAT, 1 },
		{ PCI_IVAR_LATTIMER, PCIR_LATTIMER, 1 },
	};

	*result = 0;
	if (bus != &ancestors[BUS])
		return 0;
	if (which == PCI_IVAR_INTPIN && function_of(dev) != NULL &&
	    function_of(dev)->has_pin) {
		*result = function_of(dev)->pin;
		return 0;
	}
	if (which == PCI_IVAR_SLOT)
		*result = m9e_device_slot(hardware_of(dev));
	for (size_t i = 0; i < M9E_COUNT(registers); i++)
		if (registers[i].ivar == which)
			*result = pci_config_get(dev, registers[i].reg,
			    registers[i].width, M9E_CALLER);
	return 0;
}

/* Only the pin may be set, and that does not reach the device. */
static int
write_ivar(device_t bus __unused, device_t dev, int which, uintptr_t value)
{
	if (function_of(dev) == NULL || which != PCI_IVAR_INTPIN)
		return EINVAL;
	function_of(dev)->pin = (uint8_t)value;
	function_of(dev)->has_pin = true;
	return 0;
}

static uint32_t
decoding_of(int space)
{
	return space == SYS_RES_IOPORT ? PCIM_CMD_PORTEN :
	    space == SYS_RES_MEMORY    ? PCIM_CMD_MEMEN :
					 0;
}

static int
enable_io(device_t bus __unused, device_t dev, int space)
{
	pci_config_change(dev, PCIR_COMMAND, 0, decoding_of(space), M9E_CALLER);
	return decoding_of(space) != 0 ? 0 : EINVAL;
}

static int
disable_io(device_t bus __unused, device_t dev, int space)
{
	pci_config_change(dev, PCIR_COMMAND, decoding_of(space), 0, M9E_CALLER);
	return decoding_of(space) != 0 ? 0 : EINVAL;
}

static int
enable_busmaster(device_t bus __unused, device_t dev)
{
	pci_config_change(
	    dev, PCIR_COMMAND, 0, PCIM_CMD_BUSMASTEREN, M9E_CALLER);
	return 0;
}

static int
disable_busmaster(device_t bus __unused, device_t dev)
{
	pci_config_change(
	    dev, PCIR_COMMAND, PCIM_CMD_BUSMASTEREN, 0, M9E_CALLER);
	return 0;
}

static int
find_cap(device_t bus __unused, device_t dev, int id, int *reg)
{
	if (pci_capability_at(dev, id) == 0)
		return ENOENT;
	if (reg != NULL)
		*reg = pci_capability_at(dev, id);
	return 0;
}

/* There are no extended capabilities, and no vital product data. */
static int
find_nothing(void)
{
	return ENXIO;
}

static int
get_powerstate(device_t bus __unused, device_t dev)
{
	const int power = pci_capability_at(dev, CAPABILITY_POWER);

	if (power == 0)
		return PCI_POWERSTATE_D0;
	return (int)pci_config_get(
		   dev, power + PCIR_POWER_STATUS, 2, M9E_CALLER) &
	    PCIM_PSTAT_DMASK;
}

static int
set_powerstate(device_t bus __unused, device_t dev, int state)
{
	const int power = pci_capability_at(dev, CAPABILITY_POWER);

	if (power == 0)
		return EOPNOTSUPP;
	if (state < PCI_POWERSTATE_D0 || state > PCIM_PSTAT_DMASK)
		return EINVAL;
	pci_config_change(dev, power + PCIR_POWER_STATUS, PCIM_PSTAT_DMASK,
	    (uint32_t)state, M9E_CALLER);
	return 0;
}

/* Configuration space loses nothing in a reset or in D3. */
void
KERNEL(pci_save_state)(device_t dev __unused)
{
}

void
KERNEL(pci_restore_state)(device_t dev __unused)
{
}

#ifdef M9_KERNEL_TREE
void
KERNEL(pci_cfg_save)(
    device_t dev __unused, void *info __unused, int sleep __unused)
{
}

void
KERNEL(pci_cfg_restore)(device_t dev __unused, void *info __unused)
{
}
#endif

int
KERNEL(pci_msi_device_blacklisted)(device_t dev __unused)
{
	return 0;
}

int
KERNEL(pci_msix_device_blacklisted)(device_t dev __unused)
{
	return 0;
}

device_t
KERNEL(pci_find_device)(uint16_t vendor, uint16_t product)
{
	device_t dev;

	TAILQ_FOREACH(dev, &pci_bus()->children, sibling)
		if (pci_config_get(dev, PCIR_DEVVENDOR, 4, M9E_CALLER) ==
		    ((uint32_t)product << 16 | vendor))
			break;
	return dev;
}

device_t
KERNEL(pci_find_bsf)(uint8_t bus, uint8_t slot, uint8_t function)
{
	device_t dev;

	TAILQ_FOREACH(dev, &pci_bus()->children, sibling)
		if (bus == 0 && function == 0 &&
		    m9e_device_slot(hardware_of(dev)) == slot)
			break;
	return dev;
}

device_t
KERNEL(pci_find_dbsf)(
    uint32_t domain, uint8_t bus, uint8_t slot, uint8_t function)
{
	return domain == 0 ? KERNEL(pci_find_bsf)(bus, slot, function) : NULL;
}
#endif

static struct resource *
alloc_resource(device_t bus __unused, device_t dev, int type, int *rid,
    u_long start, u_long end, u_long count, u_int flags)
{
	return pci_allocate(
	    &(struct request){ dev, type, rid, start, end, count, flags },
	    M9E_CALLER);
}

static int
release_resource(device_t bus __unused, device_t dev, CLAIM_PARAMETERS)
{
	return pci_release(CLAIM(dev), M9E_CALLER);
}

/* A window is mapped for as long as it is held, active or not. */
static int
activate_resource(device_t bus __unused, device_t dev, CLAIM_PARAMETERS)
{
	m9e_require_live(r, "resource", M9E_CALLER);
	CLAIM(dev)->r->__r_i->flags |= RF_ACTIVE;
	return 0;
}

static int
deactivate_resource(device_t bus __unused, device_t dev, CLAIM_PARAMETERS)
{
	m9e_require_live(r, "resource", M9E_CALLER);
	CLAIM(dev)->r->__r_i->flags &= ~(u_int)RF_ACTIVE;
	return 0;
}

static int
setup_intr(device_t bus __unused, device_t dev, struct resource *irq, int flags,
    driver_filter_t *filter, driver_intr_t *handler, void *arg, void **cookie)
{
	return interrupt_establish(&(struct interrupt){ dev, irq, flags, filter,
				       handler, arg, cookie },
	    M9E_CALLER);
}

static int
teardown_intr(device_t bus __unused, device_t dev __unused,
    struct resource *irq, void *cookie)
{
	return interrupt_disestablish(irq, cookie, M9E_CALLER);
}

#define BUS_METHODS(X)                                  \
	X(bus_activate_resource, activate_resource)     \
	X(bus_alloc_resource, alloc_resource)           \
	X(bus_deactivate_resource, deactivate_resource) \
	X(bus_release_resource, release_resource)       \
	X(bus_setup_intr, setup_intr)                   \
	X(bus_teardown_intr, teardown_intr)

#ifdef HAS_PCI
/* clang-format off */
#define PCI_METHODS(X) \
	X(bus_read_ivar, read_ivar) \
	X(bus_write_ivar, write_ivar) \
	X(pci_alloc_msi, msi_allocate) \
	X(pci_alloc_msix, msix_allocate) \
	X(pci_disable_busmaster, disable_busmaster) \
	X(pci_disable_io, disable_io) \
	X(pci_enable_busmaster, enable_busmaster) \
	X(pci_enable_io, enable_io) \
	X(pci_find_cap, find_cap) \
	X(pci_find_extcap, FIND_EXTCAP) \
	X(pci_get_powerstate, get_powerstate) \
	X(pci_get_vpd_ident, find_nothing) \
	X(pci_get_vpd_readonly, find_nothing) \
	X(pci_msi_count, msi_count) \
	X(pci_msix_count, msix_count) \
	X(pci_msix_pba_bar, msix_pba_bar) \
	X(pci_msix_table_bar, msix_table_bar) \
	X(pci_read_config, read_config) \
	X(pci_release_msi, msi_release) \
	X(pci_set_powerstate, set_powerstate) \
	X(pci_write_config, write_config)
/* clang-format on */
#else
#define PCI_METHODS(X)
#endif

/* Before 10, that was the name for the ordinary capabilities. */
#define FIND_EXTCAP                                               \
	(__FreeBSD_version < 1000000 ? (void (*)(void))find_cap : \
				       (void (*)(void))find_nothing)

#define DECLARED(method, function) DESCRIPTOR(method);
#define LISTED(method, function)   METHOD(method, function),

BUS_METHODS(DECLARED)
PCI_METHODS(DECLARED)

static kobj_method_t methods[] = { BUS_METHODS(LISTED)
	    PCI_METHODS(LISTED){ NULL, NULL } };

static driver_t bus_driver = { .name = "pci", .methods = methods };

device_t
pci_bus(void)
{
	static const char *const names[] = { "root", "nexus", "pcib", "pci" };

	for (size_t i = 0; ancestors[BUS].driver == NULL; i++) {
		device_prepare(&ancestors[i],
		    i != ROOT ? &ancestors[i - 1] : NULL, names[i], 0);
		driver_assign(&ancestors[i], &bus_driver, NULL);
		ancestors[i].state = DS_ATTACHED;
	}
	return &ancestors[BUS];
}

void
pci_reset(void)
{
	__builtin_memset(ancestors, 0, sizeof(ancestors));
}

/* It is the bus's, and so is no leak even if the driver never detaches. */
device_t
pci_plug(struct m9_device *hardware, m9e_site site)
{
	struct pci_function *f =
	    m9e_resource_get(&function_spec, sizeof(*f), M9_WAITOK, site);

	m9_keep(f);
	f->hardware = hardware;
	f->device.function = f;
	device_prepare(&f->device, pci_bus(), NULL, -1);
	return &f->device;
}

void
pci_unplug(device_t dev, m9e_site site)
{
	children_discard(dev, site);
	driver_assign(dev, NULL, site);
	class_leave(dev);
	TAILQ_REMOVE(&pci_bus()->children, dev, sibling);
	m9e_resource_put(&function_spec, dev->function, "unplug", site);
}
#endif
