/* pci(9). */
#ifndef M9_KERNEL_DEV_PCI_PCIVAR_H
#define M9_KERNEL_DEV_PCI_PCIVAR_H

#include <sys/bus.h>

#include <m9/pci_methods.h>
#include <pci_if.h>

#define PCI_POWERSTATE_D0 0
#define PCI_POWERSTATE_D1 1
#define PCI_POWERSTATE_D2 2
#define PCI_POWERSTATE_D3 3

enum pci_device_ivars {
	PCI_IVAR_SUBVENDOR,
	PCI_IVAR_SUBDEVICE,
	PCI_IVAR_VENDOR,
	PCI_IVAR_DEVICE,
	PCI_IVAR_DEVID,
	PCI_IVAR_CLASS,
	PCI_IVAR_SUBCLASS,
	PCI_IVAR_PROGIF,
	PCI_IVAR_REVID,
	PCI_IVAR_INTPIN,
	PCI_IVAR_IRQ,
	PCI_IVAR_DOMAIN,
	PCI_IVAR_BUS,
	PCI_IVAR_SLOT,
	PCI_IVAR_FUNCTION,
	PCI_IVAR_CMDREG,
	PCI_IVAR_CACHELNSZ,
	PCI_IVAR_MINGNT,
	PCI_IVAR_MAXLAT,
	PCI_IVAR_LATTIMER
};

__BUS_ACCESSOR(pci, subvendor, PCI, SUBVENDOR, uint16_t)
__BUS_ACCESSOR(pci, subdevice, PCI, SUBDEVICE, uint16_t)
__BUS_ACCESSOR(pci, vendor, PCI, VENDOR, uint16_t)
__BUS_ACCESSOR(pci, device, PCI, DEVICE, uint16_t)
__BUS_ACCESSOR(pci, devid, PCI, DEVID, uint32_t)
__BUS_ACCESSOR(pci, class, PCI, CLASS, uint8_t)
__BUS_ACCESSOR(pci, subclass, PCI, SUBCLASS, uint8_t)
__BUS_ACCESSOR(pci, progif, PCI, PROGIF, uint8_t)
__BUS_ACCESSOR(pci, revid, PCI, REVID, uint8_t)
__BUS_ACCESSOR(pci, intpin, PCI, INTPIN, uint8_t)
__BUS_ACCESSOR(pci, irq, PCI, IRQ, uint8_t)
__BUS_ACCESSOR(pci, domain, PCI, DOMAIN, uint32_t)
__BUS_ACCESSOR(pci, bus, PCI, BUS, uint8_t)
__BUS_ACCESSOR(pci, slot, PCI, SLOT, uint8_t)
__BUS_ACCESSOR(pci, function, PCI, FUNCTION, uint8_t)
__BUS_ACCESSOR(pci, cmdreg, PCI, CMDREG, uint8_t)
__BUS_ACCESSOR(pci, cachelnsz, PCI, CACHELNSZ, uint8_t)
__BUS_ACCESSOR(pci, mingnt, PCI, MINGNT, uint8_t)
__BUS_ACCESSOR(pci, maxlat, PCI, MAXLAT, uint8_t)
__BUS_ACCESSOR(pci, lattimer, PCI, LATTIMER, uint8_t)

struct pci_device_table {
	bool match_flag_vendor, match_flag_device;
	bool match_flag_subvendor, match_flag_subdevice;
	bool match_flag_class, match_flag_subclass, match_flag_revid;
	uint16_t vendor, device, subvendor, subdevice, class_id, subclass,
	    revid;
	uintptr_t driver_data;
	const char *descr;
};

#define PCI_DEV(v, d)                                                  \
	.match_flag_vendor = 1, .vendor = (v), .match_flag_device = 1, \
	.device = (d)
#define PCI_SUBDEV(v, d)                             \
	.match_flag_subvendor = 1, .subvendor = (v), \
	.match_flag_subdevice = 1, .subdevice = (d)
#define PCI_CLASS(x)	.match_flag_class = 1, .class_id = (x)
#define PCI_SUBCLASS(x) .match_flag_subclass = 1, .subclass = (x)
#define PCI_REVID(x)	.match_flag_revid = 1, .revid = (x)
#define PCI_DESCR(x)	.descr = (x)

#define PCI_MATCH(dev, table) pci_match_device(dev, table, nitems(table))
#define PCI_PNP_INFO(table)   MODULE_PNP_INFO(table)

__BEGIN_DECLS
const struct pci_device_table *pci_match_device(device_t,
    const struct pci_device_table *, size_t) __KERNEL(pci_match_device);
device_t pci_find_bsf(uint8_t bus, uint8_t slot, uint8_t function)
    __KERNEL(pci_find_bsf);
device_t pci_find_dbsf(uint32_t, uint8_t bus, uint8_t slot, uint8_t function)
    __KERNEL(pci_find_dbsf);
device_t pci_find_device(uint16_t vendor, uint16_t product)
    __KERNEL(pci_find_device);
int pci_get_max_read_req(device_t) __KERNEL(pci_get_max_read_req);
int pci_msi_device_blacklisted(device_t) __KERNEL(pci_msi_device_blacklisted);
int pci_msix_device_blacklisted(device_t) __KERNEL(pci_msix_device_blacklisted);
void pci_restore_state(device_t) __KERNEL(pci_restore_state);
void pci_save_state(device_t) __KERNEL(pci_save_state);
int pci_set_max_read_req(device_t, int size) __KERNEL(pci_set_max_read_req);
int pci_get_max_payload(device_t) __KERNEL(pci_get_max_payload);
bool pci_has_pm(device_t) __KERNEL(pci_has_pm);
void pci_enable_pme(device_t) __KERNEL(pci_enable_pme);
void pci_clear_pme(device_t) __KERNEL(pci_clear_pme);
uint32_t pcie_read_config(device_t, int reg, int width)
    __KERNEL(pcie_read_config);
void pcie_write_config(device_t, int reg, uint32_t, int width)
    __KERNEL(pcie_write_config);
uint32_t pcie_adjust_config(device_t, int reg, uint32_t mask, uint32_t,
    int width) __KERNEL(pcie_adjust_config);
__END_DECLS

#define pci_disable_busmaster(...) \
	M9K_ASK_PARENT(pci_disable_busmaster, __VA_ARGS__)
#define pci_disable_io(...) M9K_ASK_PARENT(pci_disable_io, __VA_ARGS__)
#define pci_enable_busmaster(...) \
	M9K_ASK_PARENT(pci_enable_busmaster, __VA_ARGS__)
#define pci_enable_io(...)	M9K_ASK_PARENT(pci_enable_io, __VA_ARGS__)
#define pci_find_cap(...)	M9K_ASK_PARENT(pci_find_cap, __VA_ARGS__)
#define pci_find_extcap(...)	M9K_ASK_PARENT(pci_find_extcap, __VA_ARGS__)
#define pci_get_powerstate(...) M9K_ASK_PARENT(pci_get_powerstate, __VA_ARGS__)
#define pci_get_vpd_ident(...)	M9K_ASK_PARENT(pci_get_vpd_ident, __VA_ARGS__)
#define pci_get_vpd_readonly(...) \
	M9K_ASK_PARENT(pci_get_vpd_readonly, __VA_ARGS__)
#define pci_msi_count(...)	M9K_ASK_PARENT(pci_msi_count, __VA_ARGS__)
#define pci_msix_count(...)	M9K_ASK_PARENT(pci_msix_count, __VA_ARGS__)
#define pci_msix_pba_bar(...)	M9K_ASK_PARENT(pci_msix_pba_bar, __VA_ARGS__)
#define pci_msix_table_bar(...) M9K_ASK_PARENT(pci_msix_table_bar, __VA_ARGS__)
#define pci_set_powerstate(...) M9K_ASK_PARENT(pci_set_powerstate, __VA_ARGS__)

#endif
