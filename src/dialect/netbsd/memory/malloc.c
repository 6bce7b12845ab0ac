/* The rules of NetBSD's malloc(9). */
#include "dialect/netbsd/memory/malloc.h"

static void *
too_large(const struct m9e_type *type, size_t size, int flags, m9e_site site)
{
	if ((flags & (M_NOWAIT | M_CANFAIL)) == 0)
		refuse_excess(type, size, "malloc: allocation too large", site);
	return NULL;
}

void *
malloc_carefully(struct m9e_type *type, size_t size, int flags, m9e_site site)
{
	if (size > LARGEST_REQUEST)
		return too_large(type, size, flags, site);
	return allocate(
	    "malloc with M_WAITOK", type, size, malloc_how(flags), site);
}

void *
malloc_resize(
    void *addr, struct m9e_type *type, size_t size, int flags, m9e_site site)
{
	struct m9e_block old;

	if (addr == NULL)
		return malloc_block(type, size, flags, site);
	if (size == 0) {
		malloc_release(addr, type, site);
		return NULL;
	}
	if ((flags & M_NOWAIT) == 0)
		m9e_may_wait(
		    "realloc with M_WAITOK", m9e_type_spec(type), size, site);
	if (size > LARGEST_REQUEST)
		return too_large(type, size, flags, site);
	if (!m9e_block(addr, "realloc", &old, site))
		return m9e_alloc(type, size, malloc_how(flags), site);
	return m9e_realloc(addr, type, size,
	    malloc_how(flags) | (size <= old.charge ? M9E_IN_PLACE : 0U), site);
}

void
malloc_refuse_null(const struct m9e_type *type, m9e_site site)
{
	struct m9e_report r = { .kind = M9_NULL_FREE,
		.type = type != NULL ? m9e_type_spec(type)->name : NULL,
		.site = site };

	m9e_sentence(&r, "free was given NULL, which NetBSD does not accept");
	m9e_panics(&r, "free: addr 0x0 not within kmem_map");
	m9e_raise(&r);
}

unsigned long
KERNEL(malloc_roundup)(unsigned long size)
{
	return m9e_roundup(size);
}
