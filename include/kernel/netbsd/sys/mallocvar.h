/* NetBSD's malloc types. */
#ifndef M9_KERNEL_SYS_MALLOCVAR_H
#define M9_KERNEL_SYS_MALLOCVAR_H

#include <sys/types.h>

#define M_MAGIC 877983977

struct malloc_type {
	unsigned ks_magic;
	const char *ks_shortdesc;

	/* The rest is the simulator's. */
	const char *m9_symbol;
	bool m9_automatic;	   /* from MALLOC_DEFINE */
	void *m9_type;		   /* NULL unless it is attached */
	unsigned long m9_attached; /* the boot of its last malloc_type_attach */
	unsigned long m9_detached; /* likewise */
};

#define M9K_MALLOC_TYPE(type, symbol, shortdesc, automatic)          \
	struct malloc_type type[1] = { { M_MAGIC, shortdesc, symbol, \
	    automatic, NULL, 0, 0 } }

#define MALLOC_JUSTDEFINE(type, shortdesc, longdesc) \
	M9K_MALLOC_TYPE(type, #type, shortdesc, false)

/* A constructor stands in for the kernel's link set. */
#define MALLOC_DEFINE(type, shortdesc, longdesc)                           \
	M9K_MALLOC_TYPE(type, #type, shortdesc, true);                     \
	static __attribute__((__constructor__)) void m9k_link_##type(void) \
	{                                                                  \
		m9k_malloc_type_link(type);                                \
	}                                                                  \
	struct malloc_type

#define MALLOC_DECLARE(type) extern struct malloc_type type[1]

__BEGIN_DECLS

void malloc_type_attach(struct malloc_type *) __KERNEL(malloc_type_attach);
void malloc_type_detach(struct malloc_type *) __KERNEL(malloc_type_detach);
void malloc_type_setlimit(struct malloc_type *, u_long limit)
    __KERNEL(malloc_type_setlimit);

void m9k_malloc_type_link(struct malloc_type *);

__END_DECLS

#endif
