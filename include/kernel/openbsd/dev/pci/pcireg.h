/* PCI configuration space. */
#ifndef M9_KERNEL_DEV_PCI_PCIREG_H
#define M9_KERNEL_DEV_PCI_PCIREG_H

#include <m9/pcireg.h>

#define PCI_CONFIG_SPACE_SIZE  0x100
#define PCIE_CONFIG_SPACE_SIZE 0x1000
#define PCI_ROM_REG	       0x30
#define PCI_PCIE_DCAP	       0x04
#define PCI_PCIE_DCSR	       0x08
#define PCI_PCIE_LCAP	       0x0c
#define PCI_PCIE_LCSR	       0x10

#endif
