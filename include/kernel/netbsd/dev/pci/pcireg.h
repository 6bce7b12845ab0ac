/* PCI configuration space. */
#ifndef M9_KERNEL_DEV_PCI_PCIREG_H
#define M9_KERNEL_DEV_PCI_PCIREG_H

#include <m9/pcireg.h>

typedef uint32_t pcireg_t;

#define PCI_CONF_SIZE	 0x100
#define PCI_EXTCONF_SIZE 0x1000

#define PCI_BAR0       PCI_MAPREG_START
#define PCI_BAR1       PCI_BAR(1)
#define PCI_BAR2       PCI_BAR(2)
#define PCI_BAR3       PCI_BAR(3)
#define PCI_BAR4       PCI_BAR(4)
#define PCI_BAR5       PCI_BAR(5)
#define PCI_BAR(n)     (PCI_MAPREG_START + 4 * (n))
#define PCI_MAPREG_ROM 0x30

#define PCI_SUBSYS_VENDOR PCI_VENDOR
#define PCI_SUBSYS_ID	  PCI_PRODUCT

#define PCIE_DCAP 0x04
#define PCIE_DCSR 0x08
#define PCIE_LCAP 0x0c
#define PCIE_LCSR 0x10

#endif
