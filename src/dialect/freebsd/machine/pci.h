/* A function on the PCI bus, as the bus's own files share it. */
#ifndef DIALECT_FREEBSD_MACHINE_PCI_H
#define DIALECT_FREEBSD_MACHINE_PCI_H

#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
#define WINDOWS_MAX 16

/* Offsets and ids in configuration space, which no release can change. */
enum {
	CONFIG_FIRST_BAR = 0x10,
	CONFIG_ROM = 0x30,
	CONFIG_HEADER_SIZE = 0x40,
	CAPABILITY_POWER = 0x01,
	CAPABILITY_MSI = 0x05,
	CAPABILITY_EXPRESS = 0x10,
	CAPABILITY_MSIX = 0x11
};

/* A range of registers.  As in the kernel, it outlasts its release. */
struct window {
	struct resource_i resource; /* of type 0 while the window is unused */
	bool is_held;
};

struct pci_function {
	struct m9k_device device;
	struct m9_device *hardware;
	struct window windows[WINDOWS_MAX];
	struct resource *irqs[1 + M9E_MSIX_VECTORS]; /* by rid; 0 is INTx */
	void *messages; /* the resource that stands for its vectors, or NULL */
	int vector_count;
	uint8_t pin; /* as pci_set_intpin() gave it, if has_pin */
	bool has_pin;
};

/* The function that a device is, or hangs from; NULL for the machine's own. */
struct pci_function *function_of(device_t);

/* A change is to 16 bits.  A capability that the device lacks is at 0. */
uint32_t pci_config_get(device_t, int reg, int width, m9e_site);
void pci_config_change(
    device_t, int reg, uint32_t mask, uint32_t bits, m9e_site);
int pci_capability_at(device_t, int id);

/* pci_capability.c: methods of the bus. */
int msix_table_bar(device_t bus, device_t);
int msix_pba_bar(device_t bus, device_t);

/* pci_resource.c: methods of the bus. */
int msi_count(device_t bus, device_t);
int msix_count(device_t bus, device_t);
int msi_allocate(device_t bus, device_t, int *count);
int msix_allocate(device_t bus, device_t, int *count);
int msi_release(device_t bus, device_t);

#endif
#endif
