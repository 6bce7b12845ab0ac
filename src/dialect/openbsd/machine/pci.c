/* PCI configuration space, and the mapping of BARs. */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE

pcitag_t
KERNEL(pci_make_tag)(pci_chipset_tag_t pc, int bus, int slot, int function)
{
	(void)pc;
	return tag_make(bus, slot, function, M9E_CALLER);
}

void
KERNEL(pci_decompose_tag)(
    pci_chipset_tag_t pc, pcitag_t tag, int *bus, int *slot, int *function)
{
	(void)pc;
	tag_split(tag, bus, slot, function);
}

static void
require_aligned(int reg, m9e_site site)
{
	if ((reg & 3) != 0)
		assertion_fails(M9_PANIC, site,
		    "a configuration register's offset is not a multiple of 4",
		    "(reg & 0x3) == 0");
}

static pcireg_t
read_config(pcitag_t tag, int reg, m9e_site site)
{
	require_aligned(reg, site);
	return m9e_pci_read(tag_device(tag), (unsigned)reg, 4, site);
}

static void
write_config(pcitag_t tag, int reg, pcireg_t value, m9e_site site)
{
	require_aligned(reg, site);
	m9e_pci_write(tag_device(tag), (unsigned)reg, 4, value, site);
}

int
KERNEL(pci_conf_size)(pci_chipset_tag_t pc, pcitag_t tag)
{
	(void)pc;
	(void)tag;
	return PCIE_CONFIG_SPACE_SIZE;
}

pcireg_t
KERNEL(pci_conf_read)(pci_chipset_tag_t pc, pcitag_t tag, int reg)
{
	(void)pc;
	return read_config(tag, reg, M9E_CALLER);
}

void
KERNEL(pci_conf_write)(
    pci_chipset_tag_t pc, pcitag_t tag, int reg, pcireg_t value)
{
	(void)pc;
	write_config(tag, reg, value, M9E_CALLER);
}

void
describe_device(struct m9_device *device, struct pci_attach_args *pa)
{
	const unsigned slot = m9e_device_slot(device);
	const pcitag_t tag = pci_make_tag(NULL, 0, (int)slot, 0);
	const pcireg_t interrupt = read_config(tag, PCI_INTERRUPT_REG, NULL);

	*pa = (struct pci_attach_args){ .pa_iot = X86_BUS_SPACE_IO,
		.pa_memt = X86_BUS_SPACE_MEM,
		.pa_dmat = &pci_bus_dma_tag,
		.pa_flags = PCI_FLAGS_IO_ENABLED | PCI_FLAGS_MEM_ENABLED |
		    PCI_FLAGS_MSI_ENABLED,
		.pa_device = slot,
		.pa_tag = tag,
		.pa_intrtag = tag,
		.pa_intrpin = PCI_INTERRUPT_PIN(interrupt),
		.pa_rawintrpin = PCI_INTERRUPT_PIN(interrupt),
		.pa_intrline = PCI_INTERRUPT_LINE(interrupt) };
	pa->pa_class = read_config(tag, PCI_CLASS_REG, NULL);
	pa->pa_id = read_config(tag, PCI_ID_REG, NULL);
}

int
KERNEL(pci_matchbyid)(
    struct pci_attach_args *pa, const struct pci_matchid *ids, int count)
{
	for (const struct pci_matchid *id = ids; id < ids + count; id++) {
		const pcireg_t code = (pcireg_t)id->pm_pid << 16 | id->pm_vid;

		m9e_compared(pa->pa_id, code);
		if (pa->pa_id == code)
			return 1;
	}
	return 0;
}

int
KERNEL(pci_find_device)(
    struct pci_attach_args *found, int (*match)(struct pci_attach_args *))
{
	struct pci_attach_args pa;

	for (unsigned slot = 0; slot < PCI_SLOTS; slot++) {
		if (m9e_device_in_slot(slot) == NULL)
			continue;
		describe_device(m9e_device_in_slot(slot), &pa);
		if (match(&pa) == 0)
			continue;
		if (found != NULL)
			*found = pa;
		return 1;
	}
	return 0;
}

int
KERNEL(pci_get_capability)(
    pci_chipset_tag_t pc, pcitag_t tag, int id, int *offset, pcireg_t *value)
{
	const int at = tag_capability(tag, id);

	(void)pc;
	if (at != 0 && offset != NULL)
		*offset = at;
	if (at != 0 && value != NULL)
		*value = read_config(tag, at, M9E_CALLER);
	return at != 0;
}

/* A device has no extended capabilities, and none of HyperTransport. */
int
KERNEL(pci_get_ext_capability)(pci_chipset_tag_t pc __unused,
    pcitag_t tag __unused, int id __unused, int *offset __unused,
    pcireg_t *value __unused)
{
	return 0;
}

int
KERNEL(pci_get_ht_capability)(pci_chipset_tag_t pc __unused,
    pcitag_t tag __unused, int id __unused, int *offset __unused,
    pcireg_t *value __unused)
{
	return 0;
}

int
KERNEL(pci_get_powerstate)(pci_chipset_tag_t pc, pcitag_t tag)
{
	const int at = tag_capability(tag, PCI_CAP_PWRMGMT);

	(void)pc;
	if (at == 0)
		return PCI_PMCSR_STATE_D0;
	return (int)(read_config(tag, at + PCI_PMCSR, M9E_CALLER) &
	    PCI_PMCSR_STATE_MASK);
}

int
KERNEL(pci_set_powerstate)(pci_chipset_tag_t pc, pcitag_t tag, int state)
{
	const int at = tag_capability(tag, PCI_CAP_PWRMGMT);
	pcireg_t old;

	(void)pc;
	if (at == 0)
		return state;
	if (state == PCI_PMCSR_STATE_D3)
		write_config(tag, PCI_COMMAND_STATUS_REG,
		    read_config(tag, PCI_COMMAND_STATUS_REG, M9E_CALLER) &
			~(pcireg_t)(PCI_COMMAND_IO_ENABLE |
			    PCI_COMMAND_MEM_ENABLE | PCI_COMMAND_MASTER_ENABLE),
		    M9E_CALLER);
	old = read_config(tag, at + PCI_PMCSR, M9E_CALLER);
	write_config(tag, at + PCI_PMCSR,
	    (old & ~(pcireg_t)PCI_PMCSR_STATE_MASK) | (pcireg_t)state,
	    M9E_CALLER);
	return (int)(old & PCI_PMCSR_STATE_MASK);
}

pcireg_t
KERNEL(pci_min_powerstate)(pci_chipset_tag_t pc __unused, pcitag_t tag __unused)
{
	return PCI_PMCSR_STATE_D3;
}

pcireg_t
KERNEL(pci_mapreg_type)(pci_chipset_tag_t pc, pcitag_t tag, int reg)
{
	(void)pc;
	return tag_bar_type(tag, reg, M9E_CALLER);
}

int
KERNEL(pci_mapreg_probe)(
    pci_chipset_tag_t pc, pcitag_t tag, int reg, pcireg_t *type)
{
	(void)pc;
	if (tag_has_bar(tag, reg) && type != NULL)
		*type = tag_bar_type(tag, reg, M9E_CALLER);
	return tag_has_bar(tag, reg);
}

static int
find_bar(
    pcitag_t tag, int reg, pcireg_t type, struct m9e_bar *bar, m9e_site site)
{
	if (PCI_MAPREG_TYPE(type) == PCI_MAPREG_TYPE_MEM &&
	    PCI_MAPREG_MEM_TYPE(type) == PCI_MAPREG_MEM_TYPE_64BIT &&
	    reg + 4 >= PCI_MAPREG_END)
		m9e_rule_panics(M9_PANIC, site,
		    "a BAR of 64 bits needs two registers, and so cannot be "
		    "the last",
		    "pci_mem_find: bad 64-bit request");
	return tag_find_bar(tag, reg, type, bar, site);
}

static int
enable_bar(const struct pci_attach_args *pa, int reg, pcireg_t type,
    struct m9e_bar *bar, m9e_site site)
{
	const int error = find_bar(pa->pa_tag, reg, type, bar, site);

	if (error == 0)
		write_config(pa->pa_tag, PCI_COMMAND_STATUS_REG,
		    read_config(pa->pa_tag, PCI_COMMAND_STATUS_REG, site) |
			PCI_COMMAND_MASTER_ENABLE |
			(bar->space == M9E_IO_SPACE ? PCI_COMMAND_IO_ENABLE :
						      PCI_COMMAND_MEM_ENABLE),
		    site);
	return error;
}

static void
give_extent(const struct m9e_bar *bar, bus_addr_t *base, bus_size_t *size)
{
	if (base != NULL)
		*base = bar->address;
	if (size != NULL)
		*size = bar->size;
}

int
KERNEL(pci_mapreg_info)(pci_chipset_tag_t pc, pcitag_t tag, int reg,
    pcireg_t type, bus_addr_t *base, bus_size_t *size, int *flags)
{
	struct m9e_bar bar;
	const int error = find_bar(tag, reg, type, &bar, M9E_CALLER);

	(void)pc;
	if (error != 0)
		return error;
	give_extent(&bar, base, size);
	if (flags != NULL)
		*flags = 0;
	return 0;
}

int
KERNEL(pci_mapreg_assign)(struct pci_attach_args *pa, int reg, pcireg_t type,
    bus_addr_t *base, bus_size_t *size)
{
	struct m9e_bar bar;
	const int error = enable_bar(pa, reg, type, &bar, M9E_CALLER);

	if (error == 0)
		give_extent(&bar, base, size);
	return error;
}

int
KERNEL(pci_mapreg_map)(struct pci_attach_args *pa, int reg, pcireg_t type,
    int flags, bus_space_tag_t *tag, bus_space_handle_t *handle,
    bus_addr_t *base, bus_size_t *size, bus_size_t largest)
{
	struct m9e_bar bar;
	const int error = enable_bar(pa, reg, type, &bar, M9E_CALLER);
	bus_space_handle_t mapped;
	bus_space_tag_t space;

	if (error != 0)
		return error;
	if ((pa->pa_flags &
		(bar.space == M9E_IO_SPACE ? PCI_FLAGS_IO_ENABLED :
					     PCI_FLAGS_MEM_ENABLED)) == 0)
		return EINVAL;
	space = bar.space == M9E_IO_SPACE ? pa->pa_iot : pa->pa_memt;
	if (largest != 0 && bar.size > largest)
		bar.size = largest;
	if (space_map(space, bar.address, bar.size, flags, &mapped, M9E_CALLER))
		return 1;
	if (tag != NULL)
		*tag = space;
	if (handle != NULL)
		*handle = mapped;
	give_extent(&bar, base, size);
	return 0;
}

#endif
