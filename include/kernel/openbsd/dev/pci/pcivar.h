/* What a PCI driver is given, and what it may call. */
#ifndef M9_KERNEL_DEV_PCI_PCIVAR_H
#define M9_KERNEL_DEV_PCI_PCIVAR_H

#include <sys/device.h>
#include <sys/malloc.h>

#include <machine/bus.h>

#include <dev/pci/pcireg.h>

/* Not in <sys/device.h>, so that a test without PCI may have its own. */
struct cfdata {
	const struct cfattach *cf_attach;
	struct cfdriver *cf_driver;
	short cf_unit;
	short cf_fstate;
	long *cf_loc;
	int cf_flags;
};

typedef uint32_t pcireg_t, pcitag_t;
typedef void *pci_chipset_tag_t;

typedef struct {
	pcitag_t tag;
	int line;
	int pin;
} pci_intr_handle_t;

#define PCI_FLAGS_IO_ENABLED  0x01
#define PCI_FLAGS_MEM_ENABLED 0x02
#define PCI_FLAGS_MRL_OKAY    0x04
#define PCI_FLAGS_MRM_OKAY    0x08
#define PCI_FLAGS_MWI_OKAY    0x10
#define PCI_FLAGS_MSI_ENABLED 0x20

struct pci_attach_args {
	pci_chipset_tag_t pa_pc;
	pcitag_t pa_tag;
	pcireg_t pa_id;
	pcireg_t pa_class;
	int pa_flags;

	bus_space_tag_t pa_iot;
	bus_space_tag_t pa_memt;
	bus_dma_tag_t pa_dmat;

	u_int pa_domain;
	u_int pa_bus;
	u_int pa_device;
	u_int pa_function;

	pcitag_t pa_intrtag;
	pci_intr_pin_t pa_intrpin;
	pci_intr_pin_t pa_rawintrpin;
	pci_intr_line_t pa_intrline;
};

struct pci_matchid {
	pci_vendor_id_t pm_vid;
	pci_product_id_t pm_pid;
};

struct cpu_info;

__BEGIN_DECLS

extern struct bus_dma_tag pci_bus_dma_tag __KERNEL(pci_bus_dma_tag);

pcitag_t pci_make_tag(pci_chipset_tag_t, int, int, int) __KERNEL(pci_make_tag);
void pci_decompose_tag(pci_chipset_tag_t, pcitag_t, int *, int *, int *)
    __KERNEL(pci_decompose_tag);
int pci_conf_size(pci_chipset_tag_t, pcitag_t) __KERNEL(pci_conf_size);
pcireg_t pci_conf_read(pci_chipset_tag_t, pcitag_t, int)
    __KERNEL(pci_conf_read);
void pci_conf_write(pci_chipset_tag_t, pcitag_t, int, pcireg_t)
    __KERNEL(pci_conf_write);
int pci_get_capability(pci_chipset_tag_t, pcitag_t, int, int *, pcireg_t *)
    __KERNEL(pci_get_capability);
int pci_get_ext_capability(pci_chipset_tag_t, pcitag_t, int, int *, pcireg_t *)
    __KERNEL(pci_get_ext_capability);
int pci_get_ht_capability(pci_chipset_tag_t, pcitag_t, int, int *, pcireg_t *)
    __KERNEL(pci_get_ht_capability);
int pci_get_powerstate(pci_chipset_tag_t, pcitag_t)
    __KERNEL(pci_get_powerstate);
int pci_set_powerstate(pci_chipset_tag_t, pcitag_t, int)
    __KERNEL(pci_set_powerstate);
pcireg_t pci_min_powerstate(pci_chipset_tag_t, pcitag_t)
    __KERNEL(pci_min_powerstate);
int pci_matchbyid(struct pci_attach_args *, const struct pci_matchid *, int)
    __KERNEL(pci_matchbyid);
int pci_find_device(struct pci_attach_args *, int (*)(struct pci_attach_args *))
    __KERNEL(pci_find_device);

pcireg_t pci_mapreg_type(pci_chipset_tag_t, pcitag_t, int)
    __KERNEL(pci_mapreg_type);
int pci_mapreg_probe(pci_chipset_tag_t, pcitag_t, int, pcireg_t *)
    __KERNEL(pci_mapreg_probe);
int pci_mapreg_info(pci_chipset_tag_t, pcitag_t, int, pcireg_t, bus_addr_t *,
    bus_size_t *, int *) __KERNEL(pci_mapreg_info);
int pci_mapreg_assign(struct pci_attach_args *, int, pcireg_t, bus_addr_t *,
    bus_size_t *) __KERNEL(pci_mapreg_assign);
int pci_mapreg_map(struct pci_attach_args *, int, pcireg_t, int,
    bus_space_tag_t *, bus_space_handle_t *, bus_addr_t *, bus_size_t *,
    bus_size_t) __KERNEL(pci_mapreg_map);

int pci_intr_map(struct pci_attach_args *, pci_intr_handle_t *)
    __KERNEL(pci_intr_map);
int pci_intr_map_msi(struct pci_attach_args *, pci_intr_handle_t *)
    __KERNEL(pci_intr_map_msi);
int pci_intr_enable_msivec(struct pci_attach_args *, int)
    __KERNEL(pci_intr_enable_msivec);
int pci_intr_map_msivec(struct pci_attach_args *, int, pci_intr_handle_t *)
    __KERNEL(pci_intr_map_msivec);
int pci_intr_map_msix(struct pci_attach_args *, int, pci_intr_handle_t *)
    __KERNEL(pci_intr_map_msix);
int pci_intr_msix_count(struct pci_attach_args *) __KERNEL(pci_intr_msix_count);
const char *pci_intr_string(pci_chipset_tag_t, pci_intr_handle_t)
    __KERNEL(pci_intr_string);
void *pci_intr_establish(pci_chipset_tag_t, pci_intr_handle_t, int,
    int (*)(void *), void *, const char *) __KERNEL(pci_intr_establish);
void *pci_intr_establish_cpu(pci_chipset_tag_t, pci_intr_handle_t, int,
    struct cpu_info *, int (*)(void *), void *, const char *)
    __KERNEL(pci_intr_establish_cpu);
void pci_intr_disestablish(pci_chipset_tag_t, void *)
    __KERNEL(pci_intr_disestablish);

__END_DECLS

#endif
