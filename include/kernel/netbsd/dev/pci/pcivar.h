/* What a PCI driver is given, and what it may call. */
#ifndef M9_KERNEL_DEV_PCI_PCIVAR_H
#define M9_KERNEL_DEV_PCI_PCIVAR_H

#include <sys/bus.h>
#include <sys/device.h>

#include <dev/pci/pcireg.h>

typedef struct pci_chipset_tag *pci_chipset_tag_t;
typedef uint64_t pci_intr_handle_t;

typedef union x86_pci_tag_u {
	uint32_t mode1;
} pcitag_t;

typedef enum {
	PCI_INTR_TYPE_INTX,
	PCI_INTR_TYPE_MSI,
	PCI_INTR_TYPE_MSIX,
	PCI_INTR_TYPE_SIZE
} pci_intr_type_t;

#define PCI_FLAGS_IO_OKAY   0x01
#define PCI_FLAGS_MEM_OKAY  0x02
#define PCI_FLAGS_MRL_OKAY  0x04
#define PCI_FLAGS_MRM_OKAY  0x08
#define PCI_FLAGS_MWI_OKAY  0x10
#define PCI_FLAGS_MSI_OKAY  0x20
#define PCI_FLAGS_MSIX_OKAY 0x40

#define PCI_INTR_MPSAFE 1
#define PCI_INTRSTR_LEN 64

#define PCI_COMPAT_EOL_VALUE 0xffffffffU
#define PCI_COMPAT_EOL                     \
	{                                  \
		.id = PCI_COMPAT_EOL_VALUE \
	}

struct pci_attach_args {
	bus_space_tag_t pa_iot;
	bus_space_tag_t pa_memt;
	bus_dma_tag_t pa_dmat;
	bus_dma_tag_t pa_dmat64;
	pci_chipset_tag_t pa_pc;
	int pa_flags;

	u_int pa_bus;
	u_int pa_device;
	u_int pa_function;
	pcitag_t pa_tag;
	pcireg_t pa_id;
	pcireg_t pa_class;

	pcitag_t pa_intrtag;
	pci_intr_pin_t pa_intrpin;
	pci_intr_pin_t pa_rawintrpin;
	pci_intr_line_t pa_intrline;
};

struct pci_conf_state {
	pcireg_t reg[16];
};

#define pci_aprint_devinfo(pa, naive) \
	pci_aprint_devinfo_fancy(pa, naive, NULL, 0)

/* Most begin with a chipset and a tag, or with the attach arguments. */
#define M9K_PCI_TAG(result, name, ...) \
	result name(pci_chipset_tag_t, pcitag_t, ##__VA_ARGS__) __KERNEL(name)
#define M9K_PCI_ARGS(result, name, ...)                            \
	result name(const struct pci_attach_args *, ##__VA_ARGS__) \
	    __KERNEL(name)

__BEGIN_DECLS

pcitag_t pci_make_tag(pci_chipset_tag_t, int, int, int) __KERNEL(pci_make_tag);
M9K_PCI_TAG(void, pci_decompose_tag, int *, int *, int *);
M9K_PCI_TAG(pcireg_t, pci_conf_read, int);
M9K_PCI_TAG(void, pci_conf_write, int, pcireg_t);
M9K_PCI_TAG(void, pci_conf_capture, struct pci_conf_state *);
M9K_PCI_TAG(void, pci_conf_restore, struct pci_conf_state *);
M9K_PCI_TAG(int, pci_get_capability, int, int *, pcireg_t *);
M9K_PCI_TAG(int, pci_get_ext_capability, int, int *, pcireg_t *);
M9K_PCI_TAG(int, pci_get_ht_capability, int, int *, pcireg_t *);
M9K_PCI_TAG(int, pci_get_powerstate, pcireg_t *);
M9K_PCI_TAG(int, pci_set_powerstate, pcireg_t);
M9K_PCI_TAG(int, pci_activate, device_t,
    int (*)(pci_chipset_tag_t, pcitag_t, device_t, pcireg_t));
M9K_PCI_TAG(int, pci_activate_null, device_t, pcireg_t);

M9K_PCI_ARGS(int, pci_dma64_available);
M9K_PCI_ARGS(void, pci_aprint_devinfo_fancy, const char *, const char *, int);
M9K_PCI_ARGS(int, pci_compatible_match, const struct device_compatible_entry *);
M9K_PCI_ARGS(const struct device_compatible_entry *, pci_compatible_lookup,
    const struct device_compatible_entry *);
M9K_PCI_ARGS(
    int, pci_compatible_match_subsys, const struct device_compatible_entry *);
M9K_PCI_ARGS(const struct device_compatible_entry *,
    pci_compatible_lookup_subsys, const struct device_compatible_entry *);
const struct device_compatible_entry *pci_compatible_lookup_id(pcireg_t,
    const struct device_compatible_entry *) __KERNEL(pci_compatible_lookup_id);
void pci_devinfo(pcireg_t, pcireg_t, int, char *, size_t) __KERNEL(pci_devinfo);
int pci_find_device(struct pci_attach_args *,
    int (*)(const struct pci_attach_args *)) __KERNEL(pci_find_device);

M9K_PCI_TAG(pcireg_t, pci_mapreg_type, int);
M9K_PCI_TAG(int, pci_mapreg_probe, int, pcireg_t *);
M9K_PCI_TAG(
    int, pci_mapreg_info, int, pcireg_t, bus_addr_t *, bus_size_t *, int *);
M9K_PCI_ARGS(int, pci_mapreg_map, int, pcireg_t, int, bus_space_tag_t *,
    bus_space_handle_t *, bus_addr_t *, bus_size_t *);
M9K_PCI_ARGS(int, pci_mapreg_submap, int, pcireg_t, int, bus_size_t, bus_size_t,
    bus_space_tag_t *, bus_space_handle_t *, bus_addr_t *, bus_size_t *);

M9K_PCI_TAG(int, pci_msi_count);
M9K_PCI_TAG(int, pci_msix_count);
M9K_PCI_ARGS(int, pci_intr_map, pci_intr_handle_t *);
M9K_PCI_ARGS(int, pci_intr_alloc, pci_intr_handle_t **, int *, pci_intr_type_t);
M9K_PCI_ARGS(int, pci_intx_alloc, pci_intr_handle_t **);
M9K_PCI_ARGS(int, pci_msi_alloc, pci_intr_handle_t **, int *);
M9K_PCI_ARGS(int, pci_msi_alloc_exact, pci_intr_handle_t **, int);
M9K_PCI_ARGS(int, pci_msix_alloc, pci_intr_handle_t **, int *);
M9K_PCI_ARGS(int, pci_msix_alloc_exact, pci_intr_handle_t **, int);
M9K_PCI_ARGS(int, pci_msix_alloc_map, pci_intr_handle_t **, u_int *, int);
void pci_intr_release(pci_chipset_tag_t, pci_intr_handle_t *, int)
    __KERNEL(pci_intr_release);
pci_intr_type_t pci_intr_type(pci_chipset_tag_t, pci_intr_handle_t)
    __KERNEL(pci_intr_type);
const char *pci_intr_string(pci_chipset_tag_t, pci_intr_handle_t, char *,
    size_t) __KERNEL(pci_intr_string);
const struct evcnt *pci_intr_evcnt(pci_chipset_tag_t, pci_intr_handle_t)
    __KERNEL(pci_intr_evcnt);
int pci_intr_setattr(pci_chipset_tag_t, pci_intr_handle_t *, int, uint64_t)
    __KERNEL(pci_intr_setattr);
void *pci_intr_establish(pci_chipset_tag_t, pci_intr_handle_t, int,
    int (*)(void *), void *) __KERNEL(pci_intr_establish);
void *pci_intr_establish_xname(pci_chipset_tag_t, pci_intr_handle_t, int,
    int (*)(void *), void *, const char *) __KERNEL(pci_intr_establish_xname);
void pci_intr_disestablish(pci_chipset_tag_t, void *)
    __KERNEL(pci_intr_disestablish);

__END_DECLS

#endif
