/* As much of pmap(9) as a driver needs to reach its device. */
#ifndef M9_KERNEL_VM_PMAP_H
#define M9_KERNEL_VM_PMAP_H

#include <sys/types.h>

__BEGIN_DECLS
vm_paddr_t pmap_kextract(vm_offset_t) __KERNEL(pmap_kextract);
void *pmap_mapdev(vm_paddr_t, vm_size_t) __KERNEL(pmap_mapdev);
void pmap_unmapdev(vm_offset_t, vm_size_t) __KERNEL(pmap_unmapdev);
__END_DECLS

#define vtophys(address) pmap_kextract((vm_offset_t)(address))

#endif
