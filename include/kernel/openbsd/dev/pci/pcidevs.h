/*
 * The best-known vendors.  The kernel's full list, and its products, are not
 * bundled: define the other ids that a driver needs in the driver, or with -D.
 */
#ifndef M9_KERNEL_DEV_PCI_PCIDEVS_H
#define M9_KERNEL_DEV_PCI_PCIDEVS_H

#include <dev/pci/pcireg.h>

#define PCI_VENDOR_3COM	    0x10b7
#define PCI_VENDOR_ALTERA   0x1172
#define PCI_VENDOR_AMD	    0x1022
#define PCI_VENDOR_AQUANTIA 0x1d6a
#define PCI_VENDOR_ATHEROS  0x168c
#define PCI_VENDOR_ATI	    0x1002
#define PCI_VENDOR_BROADCOM 0x14e4
#define PCI_VENDOR_CAVIUM   0x177d
#define PCI_VENDOR_DEC	    0x1011
#define PCI_VENDOR_INTEL    0x8086
#define PCI_VENDOR_JMICRON  0x197b
#define PCI_VENDOR_MARVELL  0x11ab
#define PCI_VENDOR_MELLANOX 0x15b3
#define PCI_VENDOR_NVIDIA   0x10de
#define PCI_VENDOR_QUMRANET 0x1af4
#define PCI_VENDOR_RALINK   0x1814
#define PCI_VENDOR_REALTEK  0x10ec
#define PCI_VENDOR_SAMSUNG2 0x144d
#define PCI_VENDOR_SYMBIOS  0x1000
#define PCI_VENDOR_TI	    0x104c
#define PCI_VENDOR_VIATECH  0x1106
#define PCI_VENDOR_VMWARE   0x15ad

#endif
