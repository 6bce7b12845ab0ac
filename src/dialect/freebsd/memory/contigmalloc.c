/* contigmalloc(9).  Alignment and boundary hold for the virtual address. */
#include "dialect/freebsd/freebsd.h"

void *
contigmalloc_for(u_long size, struct malloc_type *mtp, int flags,
    vm_paddr_t low, vm_paddr_t high, u_long alignment, vm_paddr_t boundary,
    m9e_site site)
{
	struct m9e_type *type = type_of(mtp, "contigmalloc", site);
	unsigned how = how_for(flags);

	if (size == 0 || !powerof2(alignment) || !powerof2(boundary)) {
		m9e_rule_panics(M9_BAD_FLAGS, site,
		    "contigmalloc needs a size, and an alignment and a "
		    "boundary that are powers of two",
		    "%s",
		    size == 0		     ? "npages is 0" :
			!powerof2(alignment) ? "alignment is not a power of 2" :
					       "boundary is not a power of 2");
		return NULL;
	}
	if (m9e_constrained())
		check_may_allocate("contigmalloc", type, size, flags, site);
	if (high < low || high - low < size - 1 ||
	    (boundary != 0 && size > boundary))
		return NULL;

	/* A block aligned to its own size or more crosses no boundary. */
	alignment = MAX(alignment, 1);
	while (boundary != 0 && alignment < size)
		alignment *= 2;

	/* Memory may be too fragmented, so even M_WAITOK can fail. */
	if ((how & M9_WAITOK) != 0)
		how |= M9_CANFAIL | M9E_FAIL_SHORT | M9E_FAIL_HUGE;
	return m9e_alloc_pages(type, size, alignment, how, site);
}

void *
KERNEL(contigmalloc)(u_long size, struct malloc_type *type, int flags,
    vm_paddr_t low, vm_paddr_t high, u_long alignment, vm_paddr_t boundary)
{
	return contigmalloc_for(
	    size, type, flags, low, high, alignment, boundary, M9E_CALLER);
}

void
KERNEL(contigfree)(void *addr, u_long size, struct malloc_type *mtp)
{
	struct m9e_type *type;
	struct m9e_block block;

	if (CONTIGFREE_IS_FREE) {
		free_for(addr, mtp, M9E_CALLER);
		return;
	}
	type = type_of(mtp, "contigfree", M9E_CALLER);
	if (m9e_constrained())
		check_may_free("contigfree", addr, M9E_CALLER);
	if (!m9e_block(addr, "contigfree", &block, M9E_CALLER))
		return;
	/* The kernel counts pages, so any size that takes as many is right. */
	if (howmany(size, M9E_PAGE_SIZE) == howmany(block.size, M9E_PAGE_SIZE))
		size = block.size;
	m9e_free_pages(addr, type, size, M9E_CALLER);
}
