/* Macros in place of inline functions, so that sites are the driver's lines. */
#ifndef M9_TREE_VM_UMA_H
#define M9_TREE_VM_UMA_H

#include_next <vm/uma.h>

#define uma_zalloc(zone, flags)	     uma_zalloc_arg(zone, NULL, flags)
#define uma_zfree(zone, item)	     uma_zfree_arg(zone, item, NULL)
#define uma_zalloc_pcpu(zone, flags) uma_zalloc_pcpu_arg(zone, NULL, flags)
#define uma_zfree_pcpu(zone, item)   uma_zfree_pcpu_arg(zone, item, NULL)

#endif
