/* PCI configuration space. */
#ifndef M9_KERNEL_DEV_PCI_PCIREG_H
#define M9_KERNEL_DEV_PCI_PCIREG_H

#define PCIR_DEVVENDOR 0x00
#define PCIR_VENDOR    0x00
#define PCIR_DEVICE    0x02
#define PCIR_COMMAND   0x04
#define PCIR_STATUS    0x06
#define PCIR_REVID     0x08
#define PCIR_PROGIF    0x09
#define PCIR_SUBCLASS  0x0a
#define PCIR_CLASS     0x0b
#define PCIR_CACHELNSZ 0x0c
#define PCIR_LATTIMER  0x0d
#define PCIR_HDRTYPE   0x0e
#define PCIR_BARS      0x10
#define PCIR_BAR(n)    (PCIR_BARS + (n)*4)
#define PCIR_MAX_BAR_0 5
#define PCIR_SUBVEND_0 0x2c
#define PCIR_SUBDEV_0  0x2e
#define PCIR_BIOS      0x30
#define PCIR_CAP_PTR   0x34
#define PCIR_INTLINE   0x3c
#define PCIR_INTPIN    0x3d
#define PCIR_MINGNT    0x3e
#define PCIR_MAXLAT    0x3f

#define PCIM_CMD_PORTEN	       0x0001
#define PCIM_CMD_MEMEN	       0x0002
#define PCIM_CMD_BUSMASTEREN   0x0004
#define PCIM_CMD_MWRICEN       0x0010
#define PCIM_CMD_PERRESPEN     0x0040
#define PCIM_CMD_SERRESPEN     0x0100
#define PCIM_CMD_INTxDIS       0x0400
#define PCIM_STATUS_CAPPRESENT 0x0010

#define PCIM_BAR_SPACE	  0x01
#define PCIM_BAR_MEM_TYPE 0x06
#define PCIM_BAR_MEM_64	  0x04
#define PCI_BAR_IO(bar)	  (((bar)&PCIM_BAR_SPACE) != 0)
#define PCI_BAR_MEM(bar)  (((bar)&PCIM_BAR_SPACE) == 0)

#define PCIC_STORAGE	0x01
#define PCIC_NETWORK	0x02
#define PCIC_DISPLAY	0x03
#define PCIC_MULTIMEDIA 0x04
#define PCIC_MEMORY	0x05
#define PCIC_BRIDGE	0x06
#define PCIC_SIMPLECOMM 0x07
#define PCIC_BASEPERIPH 0x08
#define PCIC_SERIALBUS	0x0c
#define PCIC_CRYPTO	0x10

#define PCIY_PMG     0x01
#define PCIY_VPD     0x03
#define PCIY_MSI     0x05
#define PCIY_PCIX    0x07
#define PCIY_VENDOR  0x09
#define PCIY_EXPRESS 0x10
#define PCIY_MSIX    0x11

#define PCIR_POWER_CAP	     0x02
#define PCIR_POWER_STATUS    0x04
#define PCIM_PSTAT_DMASK     0x0003
#define PCIM_PSTAT_PMEENABLE 0x0100
#define PCIM_PSTAT_PME	     0x8000

#define PCIR_MSI_CTRL	   0x02
#define PCIR_MSIX_CTRL	   0x02
#define PCIR_MSIX_TABLE	   0x04
#define PCIR_MSIX_PBA	   0x08
#define PCIM_MSIX_BIR_MASK 0x07

#define PCIER_DEVICE_CAP 0x04
#define PCIER_DEVICE_CTL 0x08
#define PCIER_DEVICE_STA 0x0a
#define PCIER_LINK_CAP	 0x0c
#define PCIER_LINK_CTL	 0x10
#define PCIER_LINK_STA	 0x12

#endif
