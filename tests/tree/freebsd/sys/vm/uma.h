#ifndef _VM_UMA_H_
#define _VM_UMA_H_

#include <borrowed/uma.h>

#if __FreeBSD_version >= 1500000
u_int uma_get_cache_align_mask(void);
void uma_zone_reclaim_domain(uma_zone_t, int, int);

#undef UMA_ALIGN_CACHE
#define UMA_ALIGN_CACHE		       uma_get_cache_align_mask()
#define UMA_ALIGN_CACHE_AND_MASK(mask) (UMA_ALIGN_CACHE | (mask))
#endif

#endif
