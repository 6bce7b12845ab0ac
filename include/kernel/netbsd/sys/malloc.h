/* NetBSD's malloc(9). */
#ifndef M9_KERNEL_SYS_MALLOC_H
#define M9_KERNEL_SYS_MALLOC_H

#include <sys/mallocvar.h>

#include <m9/rename.h>

#define M_WAITOK  0x0000
#define M_NOWAIT  0x0001
#define M_ZERO	  0x0002
#define M_CANFAIL 0x0004

#define MALLOC(space, cast, size, type, flags) \
	((space) = (cast)malloc(size, type, flags))
#define FREE(addr, type) free((void *)(addr), type)

__BEGIN_DECLS

extern struct malloc_type M_DEVBUF[1] __KERNEL(M_DEVBUF);
extern struct malloc_type M_DMAMAP[1] __KERNEL(M_DMAMAP);
extern struct malloc_type M_FREE[1] __KERNEL(M_FREE);
extern struct malloc_type M_PCB[1] __KERNEL(M_PCB);
extern struct malloc_type M_SOFTINTR[1] __KERNEL(M_SOFTINTR);
extern struct malloc_type M_TEMP[1] __KERNEL(M_TEMP);

void *malloc(unsigned long size, struct malloc_type *type, int flags);
void *realloc(
    void *addr, unsigned long newsize, struct malloc_type *type, int flags);
void free(void *addr, struct malloc_type *type);
unsigned long malloc_roundup(unsigned long size) __KERNEL(malloc_roundup);

__END_DECLS

#endif
