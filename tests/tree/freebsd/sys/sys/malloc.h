#ifndef _SYS_MALLOC_H_
#define _SYS_MALLOC_H_

#define M_NOWAIT      0x0001
#define M_WAITOK      0x0002
#define M_ZERO	      0x0100
#define M_USE_RESERVE 0x0400
#define M_NODUMP      0x0800

struct malloc_type {
	struct malloc_type *ks_next;
#if __FreeBSD_version >= 1300000
#define M_VERSION 99
	u_long ks_version;
#else
#define M_MAGIC 77
	u_long ks_magic;
#endif
	const char *ks_shortdesc;
};

#define MALLOC_DECLARE(type) extern struct malloc_type type[1]

MALLOC_DECLARE(M_DEVBUF);
MALLOC_DECLARE(M_TEMP);

void *malloc(size_t, struct malloc_type *, int);
void *malloc_domainset_aligned(
    size_t, size_t, struct malloc_type *, void *, int);
void free(void *, struct malloc_type *);
void *contigmalloc(u_long, struct malloc_type *, int, vm_paddr_t, vm_paddr_t,
    u_long, vm_paddr_t);
void contigfree(void *, u_long, struct malloc_type *);
#if __FreeBSD_version >= 1400000
void *malloc_aligned(size_t, size_t, struct malloc_type *, int);
void *mallocarray_domainset(size_t, size_t, struct malloc_type *, void *, int);
#endif
void malloc_init(void *);
void malloc_uninit(void *);

/* Without their overlay, neither of these works. */
#define MALLOC_DEFINE(type, shortdesc, longdesc) struct malloc_type type[1]
#define malloc(size, type, flags)		 NULL

#endif
