/* OpenBSD's malloc(9). */
#ifndef M9_KERNEL_SYS_MALLOC_H
#define M9_KERNEL_SYS_MALLOC_H

#include <sys/types.h>
#include <sys/queue.h>

#include <m9/malloc_types.h>
#include <m9/rename.h>

#define M_WAITOK  0x0001
#define M_NOWAIT  0x0002
#define M_CANFAIL 0x0004
#define M_ZERO	  0x0008

#define MINBUCKET    4
#define MINALLOCSIZE (1 << MINBUCKET)
#define MAXALLOCSAVE (2 * PAGE_SIZE)
#define MALLOC_MAX   (65535 * PAGE_SIZE)

__BEGIN_DECLS

void *malloc(size_t size, int type, int flags);
void *mallocarray(size_t nmemb, size_t size, int type, int flags)
    __KERNEL(mallocarray);
void free(void *addr, int type, size_t size);

/*
 * MALLOC_DEBUG: which blocks get guard pages.  0 is a wildcard, and so is -1,
 * their value at boot, once any of them has been set.
 */
extern int debug_malloc_type __KERNEL(debug_malloc_type);
extern int debug_malloc_size __KERNEL(debug_malloc_size);
extern int debug_malloc_size_lo __KERNEL(debug_malloc_size_lo);
extern int debug_malloc_size_hi __KERNEL(debug_malloc_size_hi);

__END_DECLS

#endif
