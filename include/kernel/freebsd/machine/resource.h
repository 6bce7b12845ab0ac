/* The types of resource, on amd64. */
#ifndef M9_KERNEL_MACHINE_RESOURCE_H
#define M9_KERNEL_MACHINE_RESOURCE_H

#define SYS_RES_IRQ    1
#define SYS_RES_DRQ    2
#define SYS_RES_MEMORY 3
#define SYS_RES_IOPORT 4

#endif
