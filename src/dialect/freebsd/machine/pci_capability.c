/* Tables of ids, and the registers of PCI Express, power and MSI-X. */
#include "dialect/freebsd/machine/pci.h"

#ifdef HAS_PCI
#include <dev/pci/pcireg.h>
#include <dev/pci/pcivar.h>

#ifdef PCI_MATCH
/* The search for a device learns the table's ids from these comparisons. */
static bool
has_id(device_t dev, bool matters, int reg, int width, uint16_t wanted,
    m9e_site site)
{
	uint32_t id;

	if (!matters)
		return true;
	id = pci_config_get(dev, reg, width, site);
	m9e_compared(wanted, id);
	return id == wanted;
}

const struct pci_device_table *
KERNEL(pci_match_device)(
    device_t dev, const struct pci_device_table *t, size_t count)
{
	const m9e_site site = M9E_CALLER;

	for (; count != 0; count--, t++)
		if (has_id(dev, t->match_flag_vendor, PCIR_VENDOR, 2, t->vendor,
			site) &&
		    has_id(dev, t->match_flag_device, PCIR_DEVICE, 2, t->device,
			site) &&
		    has_id(dev, t->match_flag_subvendor, PCIR_SUBVEND_0, 2,
			t->subvendor, site) &&
		    has_id(dev, t->match_flag_subdevice, PCIR_SUBDEV_0, 2,
			t->subdevice, site) &&
		    has_id(dev, t->match_flag_class, PCIR_CLASS, 1, t->class_id,
			site) &&
		    has_id(dev, t->match_flag_subclass, PCIR_SUBCLASS, 1,
			t->subclass, site) &&
		    has_id(dev, t->match_flag_revid, PCIR_REVID, 1, t->revid,
			site))
			return t;
	return NULL;
}
#endif

/* The size of a read request is 128 << these bits of a control register. */
#define EXPRESS_CONTROL 0x08
#define PAYLOAD_SHIFT	5
#define REQUEST_SHIFT	12
#define REQUEST_MASK	7U

int
KERNEL(pci_get_max_read_req)(device_t dev)
{
	const int express = pci_capability_at(dev, CAPABILITY_EXPRESS);

	if (express == 0)
		return 0;
	return 128 << (pci_config_get(
			   dev, express + EXPRESS_CONTROL, 2, M9E_CALLER) >>
		       REQUEST_SHIFT &
		   REQUEST_MASK);
}

int
KERNEL(pci_set_max_read_req)(device_t dev, int size)
{
	const int express = pci_capability_at(dev, CAPABILITY_EXPRESS);
	uint32_t code = 0;

	if (express == 0)
		return 0;
	while (256 << code <= MIN(size, 4096))
		code++;
	pci_config_change(dev, express + EXPRESS_CONTROL,
	    REQUEST_MASK << REQUEST_SHIFT, code << REQUEST_SHIFT, M9E_CALLER);
	return 128 << code;
}

int
KERNEL(pci_get_max_payload)(device_t dev)
{
	const int express = pci_capability_at(dev, CAPABILITY_EXPRESS);

	if (express == 0)
		return 0;
	return 128 << (pci_config_get(
			   dev, express + EXPRESS_CONTROL, 2, M9E_CALLER) >>
		       PAYLOAD_SHIFT &
		   REQUEST_MASK);
}

static uint32_t
express_read(device_t dev, int reg, int width, m9e_site site)
{
	const int express = pci_capability_at(dev, CAPABILITY_EXPRESS);

	if (express == 0)
		return width == 2 ? 0xffff : ~0U;
	return pci_config_get(dev, express + reg, width, site);
}

static void
express_write(device_t dev, int reg, uint32_t value, int width, m9e_site site)
{
	const int express = pci_capability_at(dev, CAPABILITY_EXPRESS);

	if (express != 0)
		m9e_pci_write(function_of(dev)->hardware,
		    (unsigned)(express + reg), (unsigned)width, value, site);
}

uint32_t
KERNEL(pcie_read_config)(device_t dev, int reg, int width)
{
	return express_read(dev, reg, width, M9E_CALLER);
}

void
KERNEL(pcie_write_config)(device_t dev, int reg, uint32_t value, int width)
{
	express_write(dev, reg, value, width, M9E_CALLER);
}

uint32_t
KERNEL(pcie_adjust_config)(
    device_t dev, int reg, uint32_t mask, uint32_t value, int width)
{
	const uint32_t old = express_read(dev, reg, width, M9E_CALLER);

	express_write(
	    dev, reg, (old & ~mask) | (value & mask), width, M9E_CALLER);
	return old;
}

bool
KERNEL(pci_has_pm)(device_t dev)
{
	return pci_capability_at(dev, CAPABILITY_POWER) != 0;
}

static void
set_wakeups(device_t dev, uint32_t enable, m9e_site site)
{
	const int power = pci_capability_at(dev, CAPABILITY_POWER);

	if (power != 0)
		pci_config_change(dev, power + PCIR_POWER_STATUS,
		    PCIM_PSTAT_PMEENABLE, enable, site);
}

void
KERNEL(pci_enable_pme)(device_t dev)
{
	set_wakeups(dev, PCIM_PSTAT_PMEENABLE, M9E_CALLER);
}

void
KERNEL(pci_clear_pme)(device_t dev)
{
	set_wakeups(dev, 0, M9E_CALLER);
}

static int
msix_bar(device_t dev, int reg, m9e_site site)
{
	const int msix = pci_capability_at(dev, CAPABILITY_MSIX);

	if (msix == 0)
		return -1;
	return PCIR_BAR(
	    (int)pci_config_get(dev, msix + reg, 4, site) & PCIM_MSIX_BIR_MASK);
}

int
msix_table_bar(device_t bus __unused, device_t dev)
{
	return msix_bar(dev, PCIR_MSIX_TABLE, M9E_CALLER);
}

int
msix_pba_bar(device_t bus __unused, device_t dev)
{
	return msix_bar(dev, PCIR_MSIX_PBA, M9E_CALLER);
}
#endif
