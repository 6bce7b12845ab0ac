/*
 * The calls on a PCI bus that reports may name, for the bundled
 * <dev/pci/pcivar.h> and for the overlay of a tree's.  They are macros so that
 * each is a line of the driver's.
 */
#ifndef M9_KERNEL_PCI_METHODS_H
#define M9_KERNEL_PCI_METHODS_H

#define M9K_NUMBERED(n)	    M9K_NUMBERED_NOW(n)
#define M9K_NUMBERED_NOW(n) m9k_child##n

#define M9K_ASK_PARENT(method, dev, ...) \
	M9K_ASK_PARENT_AS(M9K_NUMBERED(__COUNTER__), method, dev, ##__VA_ARGS__)
#define M9K_ASK_PARENT_AS(child, method, dev, ...)                            \
	__extension__({                                                       \
		device_t child = (dev);                                       \
		((method##_t *)(void (*)(void)) __extension__({               \
			kobjop_t _m;                                          \
			KOBJOPLOOKUP(                                         \
			    ((kobj_t)device_get_parent(child))->ops, method); \
			_m;                                                   \
		}))(device_get_parent(child), child, ##__VA_ARGS__);          \
	})

#define pci_read_config(dev, reg, width) \
	M9K_ASK_PARENT(pci_read_config, dev, reg, width)
#define pci_write_config(dev, reg, value, width) \
	M9K_ASK_PARENT(pci_write_config, dev, reg, value, width)
#define pci_alloc_msi(dev, count)  M9K_ASK_PARENT(pci_alloc_msi, dev, count)
#define pci_alloc_msix(dev, count) M9K_ASK_PARENT(pci_alloc_msix, dev, count)
#define pci_release_msi(dev)	   M9K_ASK_PARENT(pci_release_msi, dev)

#endif
