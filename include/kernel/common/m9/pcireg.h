/* PCI configuration space, by the names that NetBSD and OpenBSD share. */
#ifndef M9_KERNEL_PCIREG_H
#define M9_KERNEL_PCIREG_H

#include <sys/types.h>

typedef uint16_t pci_vendor_id_t, pci_product_id_t;
typedef uint8_t pci_class_t, pci_subclass_t, pci_interface_t, pci_revision_t;
typedef uint8_t pci_intr_pin_t, pci_intr_line_t;

#define PCI_ID_REG	0x00
#define PCI_VENDOR(id)	((id)&0xffff)
#define PCI_PRODUCT(id) ((id) >> 16 & 0xffff)
#define PCI_ID_CODE(vendor, product) \
	(((uint32_t)(product)&0xffff) << 16 | ((uint32_t)(vendor)&0xffff))

#define PCI_COMMAND_STATUS_REG	      0x04
#define PCI_COMMAND_IO_ENABLE	      0x00000001
#define PCI_COMMAND_MEM_ENABLE	      0x00000002
#define PCI_COMMAND_MASTER_ENABLE     0x00000004
#define PCI_COMMAND_INVALIDATE_ENABLE 0x00000010
#define PCI_COMMAND_PARITY_ENABLE     0x00000040
#define PCI_COMMAND_SERR_ENABLE	      0x00000100
#define PCI_COMMAND_BACKTOBACK_ENABLE 0x00000200
#define PCI_COMMAND_INTERRUPT_DISABLE 0x00000400
#define PCI_STATUS_CAPLIST_SUPPORT    0x00100000

#define PCI_CLASS_REG	   0x08
#define PCI_CLASS(reg)	   ((reg) >> 24 & 0xff)
#define PCI_SUBCLASS(reg)  ((reg) >> 16 & 0xff)
#define PCI_INTERFACE(reg) ((reg) >> 8 & 0xff)
#define PCI_REVISION(reg)  ((reg)&0xff)

#define PCI_CLASS_PREHISTORIC	 0x00
#define PCI_CLASS_MASS_STORAGE	 0x01
#define PCI_CLASS_NETWORK	 0x02
#define PCI_CLASS_DISPLAY	 0x03
#define PCI_CLASS_MULTIMEDIA	 0x04
#define PCI_CLASS_MEMORY	 0x05
#define PCI_CLASS_BRIDGE	 0x06
#define PCI_CLASS_COMMUNICATIONS 0x07
#define PCI_CLASS_SYSTEM	 0x08
#define PCI_CLASS_INPUT		 0x09
#define PCI_CLASS_DOCK		 0x0a
#define PCI_CLASS_PROCESSOR	 0x0b
#define PCI_CLASS_SERIALBUS	 0x0c
#define PCI_CLASS_WIRELESS	 0x0d
#define PCI_CLASS_I2O		 0x0e
#define PCI_CLASS_SATCOM	 0x0f
#define PCI_CLASS_CRYPTO	 0x10
#define PCI_CLASS_DASP		 0x11

#define PCI_BHLC_REG	      0x0c
#define PCI_HDRTYPE(reg)      ((reg) >> 16 & 0xff)
#define PCI_HDRTYPE_TYPE(reg) (PCI_HDRTYPE(reg) & 0x7f)
#define PCI_LATTIMER_SHIFT    8
#define PCI_LATTIMER_MASK     0xff
#define PCI_LATTIMER(reg)     ((reg) >> 8 & 0xff)
#define PCI_CACHELINE(reg)    ((reg)&0xff)

#define PCI_MAPREG_START	     0x10
#define PCI_MAPREG_END		     0x28
#define PCI_MAPREG_TYPE_MASK	     0x1
#define PCI_MAPREG_TYPE_MEM	     0x0
#define PCI_MAPREG_TYPE_IO	     0x1
#define PCI_MAPREG_MEM_TYPE_MASK     0x6
#define PCI_MAPREG_MEM_TYPE_32BIT    0x0
#define PCI_MAPREG_MEM_TYPE_32BIT_1M 0x2
#define PCI_MAPREG_MEM_TYPE_64BIT    0x4
#define PCI_MAPREG_TYPE(bar)	     ((bar)&PCI_MAPREG_TYPE_MASK)
#define PCI_MAPREG_MEM_TYPE(bar)     ((bar)&PCI_MAPREG_MEM_TYPE_MASK)
#define PCI_MAPREG_MEM_ADDR(bar)     ((bar)&0xfffffff0)
#define PCI_MAPREG_IO_ADDR(bar)	     ((bar)&0xfffffffe)

#define PCI_SUBSYS_ID_REG  0x2c
#define PCI_CAPLISTPTR_REG 0x34

#define PCI_INTERRUPT_REG	0x3c
#define PCI_INTERRUPT_PIN(reg)	((reg) >> 8 & 0xff)
#define PCI_INTERRUPT_LINE(reg) ((reg)&0xff)

#define PCI_CAP_PWRMGMT	   0x01
#define PCI_CAP_VPD	   0x03
#define PCI_CAP_MSI	   0x05
#define PCI_CAP_PCIX	   0x07
#define PCI_CAP_VENDSPEC   0x09
#define PCI_CAP_PCIEXPRESS 0x10
#define PCI_CAP_MSIX	   0x11

/* Registers of a capability, counted from its start. */
#define PCI_PMCSR	     0x04
#define PCI_PMCSR_STATE_MASK 0x3
#define PCI_PMCSR_STATE_D0   0x0
#define PCI_PMCSR_STATE_D1   0x1
#define PCI_PMCSR_STATE_D2   0x2
#define PCI_PMCSR_STATE_D3   0x3

#endif
