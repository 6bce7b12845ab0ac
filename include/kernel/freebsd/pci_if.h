/* The methods of a PCI bus.  Drivers call them through <dev/pci/pcivar.h>. */
#ifndef M9_KERNEL_PCI_IF_H
#define M9_KERNEL_PCI_IF_H

#include <sys/bus.h>

#define M9K_PCI_METHODS(X)                                             \
	X(int, pci_alloc_msi, device_t, device_t, int *)               \
	X(int, pci_alloc_msix, device_t, device_t, int *)              \
	X(int, pci_disable_busmaster, device_t, device_t)              \
	X(int, pci_disable_io, device_t, device_t, int)                \
	X(int, pci_enable_busmaster, device_t, device_t)               \
	X(int, pci_enable_io, device_t, device_t, int)                 \
	X(int, pci_find_cap, device_t, device_t, int, int *)           \
	X(int, pci_find_extcap, device_t, device_t, int, int *)        \
	X(int, pci_get_powerstate, device_t, device_t)                 \
	X(int, pci_get_vpd_ident, device_t, device_t, const char **)   \
	X(int, pci_get_vpd_readonly, device_t, device_t, const char *, \
	    const char **)                                             \
	X(int, pci_msi_count, device_t, device_t)                      \
	X(int, pci_msix_count, device_t, device_t)                     \
	X(int, pci_msix_pba_bar, device_t, device_t)                   \
	X(int, pci_msix_table_bar, device_t, device_t)                 \
	X(uint32_t, pci_read_config, device_t, device_t, int, int)     \
	X(int, pci_release_msi, device_t, device_t)                    \
	X(int, pci_set_powerstate, device_t, device_t, int)            \
	X(void, pci_write_config, device_t, device_t, int, uint32_t, int)

__BEGIN_DECLS
M9K_PCI_METHODS(M9K_DECLARE_METHOD)
__END_DECLS

#endif
