/* PCI configuration space, and the mapping of BARs. */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#define CHIPSET pci_chipset_tag_t pc __unused

#ifdef PCI_FLAGS_MSI_OKAY
#define PCI_FLAGS_MESSAGES_OKAY (PCI_FLAGS_MSI_OKAY | PCI_FLAGS_MSIX_OKAY)
#else
#define PCI_FLAGS_MESSAGES_OKAY 0
#endif

pcitag_t
KERNEL(pci_make_tag)(CHIPSET, int bus, int slot, int function)
{
	return (pcitag_t){ .mode1 = tag_make(bus, slot, function, M9E_CALLER) };
}

void
KERNEL(pci_decompose_tag)(
    CHIPSET, pcitag_t tag, int *bus, int *slot, int *function)
{
	tag_split(tag.mode1, bus, slot, function);
}

static void
require_aligned(int reg, m9e_site site)
{
	if ((reg & 3) != 0)
		m9e_rule_panics(M9_PANIC, site,
		    "a configuration register's offset is not a multiple of 4",
		    ASSERTION("(reg & 0x3) == 0"));
}

static pcireg_t
read_config(pcitag_t tag, int reg, m9e_site site)
{
	require_aligned(reg, site);
	return m9e_pci_read(tag_device(tag.mode1), (unsigned)reg, 4, site);
}

static void
write_config(pcitag_t tag, int reg, pcireg_t value, m9e_site site)
{
	require_aligned(reg, site);
	m9e_pci_write(tag_device(tag.mode1), (unsigned)reg, 4, value, site);
}

pcireg_t
KERNEL(pci_conf_read)(CHIPSET, pcitag_t tag, int reg)
{
	return read_config(tag, reg, M9E_CALLER);
}

void
KERNEL(pci_conf_write)(CHIPSET, pcitag_t tag, int reg, pcireg_t value)
{
	write_config(tag, reg, value, M9E_CALLER);
}

void
KERNEL(pci_conf_capture)(CHIPSET, pcitag_t tag, struct pci_conf_state *state)
{
	for (int i = 0; i < (int)M9E_COUNT(state->reg); i++)
		state->reg[i] = read_config(tag, 4 * i, M9E_CALLER);
}

void
KERNEL(pci_conf_restore)(CHIPSET, pcitag_t tag, struct pci_conf_state *state)
{
	for (int i = (int)M9E_COUNT(state->reg); i-- > 0;)
		if (read_config(tag, 4 * i, M9E_CALLER) != state->reg[i])
			write_config(tag, 4 * i, state->reg[i], M9E_CALLER);
}

void
describe_device(struct m9_device *device, struct pci_attach_args *pa)
{
	const unsigned slot = m9e_device_slot(device);
	const pcitag_t tag = { .mode1 = tag_make(0, (int)slot, 0, NULL) };
	const pcireg_t interrupt = read_config(tag, PCI_INTERRUPT_REG, NULL);

	*pa = (struct pci_attach_args){ .pa_iot = &io_space,
		.pa_memt = &memory_space,
		.pa_dmat = dma_tag(false),
		.pa_dmat64 = dma_tag(true),
		.pa_flags = PCI_FLAGS_IO_OKAY | PCI_FLAGS_MEM_OKAY |
		    PCI_FLAGS_MRL_OKAY | PCI_FLAGS_MRM_OKAY |
		    PCI_FLAGS_MWI_OKAY | PCI_FLAGS_MESSAGES_OKAY,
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
KERNEL(pci_find_device)(
    struct pci_attach_args *found, int (*match)(const struct pci_attach_args *))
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

#ifdef PCI_COMPAT_EOL
static const struct device_compatible_entry *
lookup(pcireg_t id, const struct device_compatible_entry *e)
{
	static const struct device_compatible_entry end = PCI_COMPAT_EOL;

	for (; e->id != end.id; e++) {
		m9e_compared(id, e->id);
		if (id == e->id)
			return e;
	}
	return NULL;
}

const struct device_compatible_entry *
KERNEL(pci_compatible_lookup_id)(
    pcireg_t id, const struct device_compatible_entry *table)
{
	return lookup(id, table);
}

const struct device_compatible_entry *
KERNEL(pci_compatible_lookup)(const struct pci_attach_args *pa,
    const struct device_compatible_entry *table)
{
	return lookup(pa->pa_id, table);
}

int
KERNEL(pci_compatible_match)(const struct pci_attach_args *pa,
    const struct device_compatible_entry *table)
{
	return lookup(pa->pa_id, table) != NULL;
}

const struct device_compatible_entry *
KERNEL(pci_compatible_lookup_subsys)(const struct pci_attach_args *pa,
    const struct device_compatible_entry *table)
{
	return lookup(
	    read_config(pa->pa_tag, PCI_SUBSYS_ID_REG, M9E_CALLER), table);
}

int
KERNEL(pci_compatible_match_subsys)(const struct pci_attach_args *pa,
    const struct device_compatible_entry *table)
{
	return lookup(read_config(pa->pa_tag, PCI_SUBSYS_ID_REG, M9E_CALLER),
		   table) != NULL;
}
#endif

/* As in a kernel without PCIVERBOSE. */
void
KERNEL(pci_devinfo)(
    pcireg_t id, pcireg_t class, int show_class, char *text, size_t size)
{
	m9e_format(text, size,
	    show_class ? "vendor %04x product %04x (revision 0x%02x)" :
			 "vendor %04x product %04x",
	    PCI_VENDOR(id), PCI_PRODUCT(id), PCI_REVISION(class));
}

#ifdef DEV_VERBOSE_DECLARE
static const char *
find_vendor(char *text, size_t size, uint16_t vendor)
{
	m9e_format(text, size, "vendor %04x", vendor);
	return NULL;
}

static const char *
find_product(
    char *text, size_t size, uint16_t vendor __unused, uint16_t product)
{
	m9e_format(text, size, "product %04x", product);
	return NULL;
}

__typeof__(find_vendor) *KERNEL(pci_findvendor) = find_vendor;
__typeof__(find_product) *KERNEL(pci_findproduct) = find_product;
#endif

void
KERNEL(pci_aprint_devinfo_fancy)(const struct pci_attach_args *pa,
    const char *naive __unused, const char *known, int show_revision)
{
	char text[NAME_SIZE];

	KERNEL(pci_devinfo)(pa->pa_id, pa->pa_class, 0, text, sizeof(text));
	printf(": %s", known != NULL ? known : text);
	if (known == NULL || show_revision)
		printf(" (rev. 0x%02x)", PCI_REVISION(pa->pa_class));
	printf("\n");
}

int
KERNEL(pci_dma64_available)(const struct pci_attach_args *pa)
{
	return pa->pa_dmat64 != NULL;
}

int
KERNEL(pci_get_capability)(
    CHIPSET, pcitag_t tag, int id, int *offset, pcireg_t *value)
{
	const int at = tag_capability(tag.mode1, id);

	if (at != 0 && offset != NULL)
		*offset = at;
	if (at != 0 && value != NULL)
		*value = read_config(tag, at, M9E_CALLER);
	return at != 0;
}

/* A device has no extended capabilities, and none of HyperTransport. */
int
KERNEL(pci_get_ext_capability)(CHIPSET, pcitag_t tag __unused, int id __unused,
    int *offset __unused, pcireg_t *value __unused)
{
	return 0;
}

int
KERNEL(pci_get_ht_capability)(CHIPSET, pcitag_t tag __unused, int id __unused,
    int *offset __unused, pcireg_t *value __unused)
{
	return 0;
}

static int
get_power(pcitag_t tag, pcireg_t *state, m9e_site site)
{
	const int at = tag_capability(tag.mode1, PCI_CAP_PWRMGMT);

	if (at == 0)
		return EOPNOTSUPP;
	*state = read_config(tag, at + PCI_PMCSR, site) & PCI_PMCSR_STATE_MASK;
	return 0;
}

static int
set_power(pcitag_t tag, pcireg_t state, m9e_site site)
{
	const int at = tag_capability(tag.mode1, PCI_CAP_PWRMGMT);
	pcireg_t old;

	if (at == 0)
		return EOPNOTSUPP;
	old = read_config(tag, at + PCI_PMCSR, site);
	/* The only way to a shallower state is through D0. */
	if (state > PCI_PMCSR_STATE_D3 ||
	    (state != PCI_PMCSR_STATE_D0 &&
		state < (old & PCI_PMCSR_STATE_MASK)))
		return EINVAL;
	write_config(tag, at + PCI_PMCSR,
	    (old & ~(pcireg_t)PCI_PMCSR_STATE_MASK) | state, site);
	return 0;
}

int
KERNEL(pci_get_powerstate)(CHIPSET, pcitag_t tag, pcireg_t *state)
{
	return get_power(tag, state, M9E_CALLER);
}

int
KERNEL(pci_set_powerstate)(CHIPSET, pcitag_t tag, pcireg_t state)
{
	return set_power(tag, state, M9E_CALLER);
}

int
KERNEL(pci_activate)(pci_chipset_tag_t pc, pcitag_t tag, device_t dev,
    int (*wake)(pci_chipset_tag_t, pcitag_t, device_t, pcireg_t))
{
	pcireg_t state;
	int error = get_power(tag, &state, M9E_CALLER);

	if (error != 0 || state == PCI_PMCSR_STATE_D0)
		return error;
	if (wake == NULL && state == PCI_PMCSR_STATE_D3)
		return EOPNOTSUPP;
	if (wake != NULL && (error = wake(pc, tag, dev, state)) != 0)
		return error;
	return set_power(tag, PCI_PMCSR_STATE_D0, M9E_CALLER);
}

int
KERNEL(pci_activate_null)(CHIPSET, pcitag_t tag __unused, device_t dev __unused,
    pcireg_t state __unused)
{
	return 0;
}

pcireg_t
KERNEL(pci_mapreg_type)(CHIPSET, pcitag_t tag, int reg)
{
	require_aligned(reg, M9E_CALLER);
	return tag_bar_type(tag.mode1, reg, M9E_CALLER);
}

int
KERNEL(pci_mapreg_probe)(CHIPSET, pcitag_t tag, int reg, pcireg_t *type)
{
	if (tag_has_bar(tag.mode1, reg) && type != NULL)
		*type = tag_bar_type(tag.mode1, reg, M9E_CALLER);
	return tag_has_bar(tag.mode1, reg);
}

static bool
find_bar(
    pcitag_t tag, int reg, pcireg_t type, struct m9e_bar *bar, m9e_site site)
{
	if (PCI_MAPREG_TYPE(type) == PCI_MAPREG_TYPE_MEM &&
	    PCI_MAPREG_MEM_TYPE(type) == PCI_MAPREG_MEM_TYPE_64BIT &&
	    reg + 4 >= PCI_MAPREG_END)
		m9e_panic(site, "pci_mem_find: bad 64-bit request");
	return tag_find_bar(tag.mode1, reg, type, bar, site) == 0;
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
KERNEL(pci_mapreg_info)(CHIPSET, pcitag_t tag, int reg, pcireg_t type,
    bus_addr_t *base, bus_size_t *size, int *flags)
{
	struct m9e_bar bar;

	if (!find_bar(tag, reg, type, &bar, M9E_CALLER))
		return 1;
	give_extent(&bar, base, size);
	if (flags != NULL)
		*flags = 0;
	return 0;
}

struct request {
	int reg;
	pcireg_t type;
	int flags;
	bus_size_t size; /* 0: that of the whole BAR, whatever the offset */
	bus_size_t offset;
};

static int
map_bar(const struct pci_attach_args *pa, const struct request *q,
    bus_space_tag_t *tag, bus_space_handle_t *handle, bus_addr_t *base,
    bus_size_t *size, m9e_site site)
{
	const bool io = PCI_MAPREG_TYPE(q->type) == PCI_MAPREG_TYPE_IO;
	bus_space_tag_t space = io ? pa->pa_iot : pa->pa_memt;
	bus_space_handle_t mapped;
	struct m9e_bar bar;
	uint64_t room;

	if ((pa->pa_flags & (io ? PCI_FLAGS_IO_OKAY : PCI_FLAGS_MEM_OKAY)) ==
		0 ||
	    !find_bar(pa->pa_tag, q->reg, q->type, &bar, site) ||
	    q->offset >= bar.size)
		return 1;
	room = bar.size - q->offset;
	bar.address += q->offset;
	if (q->size != 0)
		bar.size = q->size;
	if (bar.size > room)
		return 1;
	if (space_map(space, bar.address, bar.size, q->flags, &mapped, site))
		return 1;
	if (tag != NULL)
		*tag = space;
	if (handle != NULL)
		*handle = mapped;
	give_extent(&bar, base, size);
	return 0;
}

int
KERNEL(pci_mapreg_map)(const struct pci_attach_args *pa, int reg, pcireg_t type,
    int flags, bus_space_tag_t *tag, bus_space_handle_t *handle,
    bus_addr_t *base, bus_size_t *size)
{
	return map_bar(pa, &(struct request){ reg, type, flags, 0, 0 }, tag,
	    handle, base, size, M9E_CALLER);
}

int
KERNEL(pci_mapreg_submap)(const struct pci_attach_args *pa, int reg,
    pcireg_t type, int flags, bus_size_t wanted, bus_size_t offset,
    bus_space_tag_t *tag, bus_space_handle_t *handle, bus_addr_t *base,
    bus_size_t *size)
{
	return map_bar(pa,
	    &(struct request){ reg, type, flags, wanted, offset }, tag, handle,
	    base, size, M9E_CALLER);
}

#endif
