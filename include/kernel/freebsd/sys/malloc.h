/* FreeBSD's malloc(9). */
#ifndef M9_KERNEL_SYS_MALLOC_H
#define M9_KERNEL_SYS_MALLOC_H

#include <sys/param.h>
#include <sys/systm.h>
#include <sys/kernel.h>

#define M_NOWAIT      0x0001
#define M_WAITOK      0x0002
#define M_ZERO	      0x0100
#define M_NOVM	      0x0200
#define M_USE_RESERVE 0x0400
#define M_NODUMP      0x0800

#define M_MAGIC	     877983977
#define MINALLOCSIZE 16

struct malloc_type {
	struct malloc_type *ks_next; /* the simulator's */
	u_long ks_magic;
	const char *ks_shortdesc;
};

/* An array of one, so that its name is its address and it may be static. */
#define MALLOC_DEFINE(type, shortdesc, longdesc)                              \
	struct malloc_type type[1] = { { NULL, M_MAGIC, shortdesc } };        \
	static const void *const type##_symbol[] = { type, #type };           \
	SYSINIT(type##_init, SI_SUB_KMEM, SI_ORDER_FIRST, _malloc_init_named, \
	    type##_symbol);                                                   \
	SYSUNINIT(type##_uninit, SI_SUB_KMEM, SI_ORDER_ANY, malloc_uninit, type)
#define MALLOC_DECLARE(type) extern struct malloc_type type[1]

#define malloc_usable_size m9k_malloc_usable_size

__BEGIN_DECLS

MALLOC_DECLARE(M_CACHE) __KERNEL(M_CACHE);
MALLOC_DECLARE(M_DEVBUF) __KERNEL(M_DEVBUF);
MALLOC_DECLARE(M_IOV) __KERNEL(M_IOV);
MALLOC_DECLARE(M_TEMP) __KERNEL(M_TEMP);

void *malloc(size_t size, struct malloc_type *type, int flags);
void *mallocarray(size_t nmemb, size_t size, struct malloc_type *type,
    int flags) __KERNEL(mallocarray);
void *realloc(void *addr, size_t size, struct malloc_type *type, int flags);
void *reallocf(void *addr, size_t size, struct malloc_type *type, int flags)
    __KERNEL(reallocf);
void free(void *addr, struct malloc_type *type);
void zfree(void *addr, struct malloc_type *type) __KERNEL(zfree);
size_t malloc_usable_size(const void *addr);

void *contigmalloc(u_long size, struct malloc_type *type, int flags,
    vm_paddr_t low, vm_paddr_t high, u_long alignment, vm_paddr_t boundary)
    __KERNEL(contigmalloc);
void contigfree(void *addr, u_long size, struct malloc_type *type)
    __KERNEL(contigfree);

void malloc_init(void *type) __KERNEL(malloc_init);
void malloc_uninit(void *type) __KERNEL(malloc_uninit);
void _malloc_init_named(const void *const *type_and_symbol)
    __KERNEL(_malloc_init_named);

__END_DECLS

#ifdef M9_FREEBSD_LEGACY
#define MALLOC(space, cast, size, type, flags) \
	((space) = (cast)malloc((u_long)(size), type, flags))
#define FREE(addr, type) free(addr, type)
#endif

#endif
