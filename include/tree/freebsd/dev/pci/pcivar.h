#ifndef M9_TREE_DEV_PCI_PCIVAR_H
#define M9_TREE_DEV_PCI_PCIVAR_H

#include_next <dev/pci/pcivar.h>

/* The tree's has its inline functions on the same condition. */
#if defined(_SYS_BUS_H_) && defined(KOBJOPLOOKUP)
#include <kernel/freebsd/m9/pci_methods.h>
#endif

#endif
