#ifndef _SYS_MALLOC_H_
#define _SYS_MALLOC_H_

#define M_NOWAIT      0x0001
#define M_WAITOK      0x0002
#define M_ZERO	      0x0100
#define M_USE_RESERVE 0x0400
#define M_NODUMP      0x0800

#define M_VERSION 99

struct malloc_type {
	struct malloc_type *ks_next;
	u_long ks_version;
	const char *ks_shortdesc;
};

#define MALLOC_DECLARE(type) extern struct malloc_type type[1]

MALLOC_DECLARE(M_TEMP);

void *malloc(size_t, struct malloc_type *, int);
void *malloc_domainset_aligned(
    size_t, size_t, struct malloc_type *, void *, int);
void free(void *, struct malloc_type *);
void malloc_init(void *);
void malloc_uninit(void *);

/* Without their overlay, neither of these works. */
#define MALLOC_DEFINE(type, shortdesc, longdesc) struct malloc_type type[1]
#define malloc(size, type, flags)		 NULL

#endif
