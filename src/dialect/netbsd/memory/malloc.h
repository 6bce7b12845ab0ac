/*
 * malloc(9), once the type is known.  The bundled headers pass a type by
 * address and a tree's by name, so each has its own entry points over these.
 */
#ifndef DIALECT_NETBSD_MEMORY_MALLOC_H
#define DIALECT_NETBSD_MEMORY_MALLOC_H

#include "dialect/netbsd/release.h"

#include <sys/malloc.h>

#define LIMIT_PERCENT 60

void *malloc_carefully(struct m9e_type *, size_t, int flags, m9e_site);
void *malloc_resize(void *, struct m9e_type *, size_t, int flags, m9e_site);
M9E_COLD void malloc_refuse_null(const struct m9e_type *, m9e_site);

/* Types.  Only the bundled headers can set a limit. */
void malloc_attach_types(void);
void malloc_reset_limits(void);

/* With M_CANFAIL a request still waits for whatever could ever be free. */
static inline unsigned
malloc_how(int flags)
{
	return ((flags & M_NOWAIT) != 0 ? M9E_NOWAIT : M9_WAITOK) |
	    ((flags & M_CANFAIL) != 0 ? M9_CANFAIL | M9E_FAIL_HUGE : 0U) |
	    ((flags & M_ZERO) != 0 ? M9_ZERO : 0U);
}

static inline void *
malloc_block(struct m9e_type *type, size_t size, int flags, m9e_site site)
{
	if (M9E_UNLIKELY(m9e_constrained() || size > LARGEST_REQUEST))
		return malloc_carefully(type, size, flags, site);
	return m9e_alloc(type, size, malloc_how(flags), site);
}

static inline void
malloc_release(void *addr, struct m9e_type *type, m9e_site site)
{
	if (M9E_UNLIKELY(addr == NULL))
		malloc_refuse_null(type, site);
	else
		m9e_free(addr, type, M9E_ANY_SIZE, site);
}

#endif
