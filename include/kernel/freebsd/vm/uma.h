/* uma(9). */
#ifndef M9_KERNEL_VM_UMA_H
#define M9_KERNEL_VM_UMA_H

#include <sys/malloc.h>

typedef struct uma_zone *uma_zone_t;

typedef int (*uma_ctor)(void *mem, int size, void *arg, int flags);
typedef void (*uma_dtor)(void *mem, int size, void *arg);
typedef int (*uma_init)(void *mem, int size, int flags);
typedef void (*uma_fini)(void *mem, int size);
typedef void (*uma_maxaction_t)(uma_zone_t, int);

#define UMA_RECLAIM_DRAIN     1
#define UMA_RECLAIM_DRAIN_CPU 2
#define UMA_RECLAIM_TRIM      3

/* ZINIT, NOFREE and NODUMP have an effect; the rest only tune the kernel. */
#define UMA_ZONE_ZINIT	     0x0002
#define UMA_ZONE_OFFPAGE     0x0008
#define UMA_ZONE_NOFREE	     0x0020
#define UMA_ZONE_VM	     0x0080
#define UMA_ZONE_HASH	     0x0100
#define UMA_ZONE_NOBUCKET    0x0400
#define UMA_ZONE_MAXBUCKET   0x0800
#define UMA_ZONE_CACHESPREAD 0x2000
#define UMA_ZONE_NODUMP	     0x4000

#define UMA_ALIGNOF(type) ((int)__alignof__(type) - 1)
#define UMA_ALIGN_PTR	  UMA_ALIGNOF(void *)
#define UMA_ALIGN_LONG	  UMA_ALIGNOF(long)
#define UMA_ALIGN_INT	  UMA_ALIGNOF(int)
#define UMA_ALIGN_SHORT	  UMA_ALIGNOF(short)
#define UMA_ALIGN_CHAR	  UMA_ALIGNOF(char)
#define UMA_ALIGN_CACHE	  (-1)

__BEGIN_DECLS
uma_zone_t uma_zcreate(const char *name, size_t size, uma_ctor, uma_dtor,
    uma_init, uma_fini, int align, uint32_t flags) __KERNEL(uma_zcreate);
uma_zone_t uma_zsecond_create(const char *name, uma_ctor, uma_dtor, uma_init,
    uma_fini, uma_zone_t primary) __KERNEL(uma_zsecond_create);
void uma_zdestroy(uma_zone_t) __KERNEL(uma_zdestroy);
void *uma_zalloc_arg(uma_zone_t, void *arg, int flags) __KERNEL(uma_zalloc_arg);
void uma_zfree_arg(uma_zone_t, void *item, void *arg) __KERNEL(uma_zfree_arg);
int uma_zone_set_max(uma_zone_t, int items) __KERNEL(uma_zone_set_max);
int uma_zone_get_max(uma_zone_t) __KERNEL(uma_zone_get_max);
int uma_zone_get_cur(uma_zone_t) __KERNEL(uma_zone_get_cur);
int uma_zone_exhausted(uma_zone_t) __KERNEL(uma_zone_exhausted);
void uma_zone_set_warning(uma_zone_t, const char *)
    __KERNEL(uma_zone_set_warning);
void uma_zone_set_maxaction(uma_zone_t, uma_maxaction_t)
    __KERNEL(uma_zone_set_maxaction);
void uma_zone_set_init(uma_zone_t, uma_init) __KERNEL(uma_zone_set_init);
void uma_zone_set_fini(uma_zone_t, uma_fini) __KERNEL(uma_zone_set_fini);
void uma_zone_set_zinit(uma_zone_t, uma_init) __KERNEL(uma_zone_set_zinit);
void uma_zone_set_zfini(uma_zone_t, uma_fini) __KERNEL(uma_zone_set_zfini);
void uma_zone_set_maxcache(uma_zone_t, int items)
    __KERNEL(uma_zone_set_maxcache);
void uma_zone_reclaim(uma_zone_t, int request) __KERNEL(uma_zone_reclaim);
void uma_zone_reserve(uma_zone_t, int items) __KERNEL(uma_zone_reserve);
void uma_prealloc(uma_zone_t, int items) __KERNEL(uma_prealloc);
__END_DECLS

#define uma_zalloc(zone, flags) uma_zalloc_arg(zone, NULL, flags)
#define uma_zfree(zone, item)	uma_zfree_arg(zone, item, NULL)

#endif
