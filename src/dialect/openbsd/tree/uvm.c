/* What drivers ask of the VM system: km_alloc(9), and physical addresses. */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE && __has_include(<uvm/uvm_extern.h>)

#include <uvm/uvm_extern.h>

/* All memory is alike here, so only zeroing and sleeping set these apart. */
const struct kmem_va_mode KERNEL(kv_any), KERNEL(kv_intrsafe), KERNEL(kv_page);
const struct kmem_pa_mode KERNEL(kp_dirty), KERNEL(kp_dma);
const struct kmem_pa_mode KERNEL(kp_dma_contig) = { .kp_maxseg = 1 };
const struct kmem_pa_mode KERNEL(kp_mbuf_contig) = { .kp_maxseg = 1 };
const struct kmem_pa_mode KERNEL(kp_zero) = { .kp_zero = 1 };
const struct kmem_pa_mode KERNEL(kp_dma_zero) = { .kp_zero = 1 };
const struct kmem_dyn_mode KERNEL(kd_nowait);
const struct kmem_dyn_mode KERNEL(kd_waitok) = { .kd_waitok = 1 };
const struct kmem_dyn_mode KERNEL(kd_trylock) = { .kd_trylock = 1 };

static struct m9e_type *
pages_type(void)
{
	static const struct m9e_type_spec spec = {
		.family = M9E_KMEM, .name = "km_alloc", .key = &spec
	};

	return type_on_demand(&spec);
}

/* Contiguous pages are in the direct map, and so need no map's rwlock. */
static bool
locks_kernel_map(const struct kmem_va_mode *kv, const struct kmem_pa_mode *kp)
{
	return kv == &KERNEL(kv_any) && kp->kp_maxseg != 1;
}

void *
KERNEL(km_alloc)(size_t size, const struct kmem_va_mode *kv,
    const struct kmem_pa_mode *kp, const struct kmem_dyn_mode *kd)
{
	if (size % M9E_PAGE_SIZE != 0)
		assertion_fails(M9_PANIC, M9E_CALLER,
		    "km_alloc needs a whole number of pages",
		    "sz == round_page(sz)");
	if (size == 0)
		return NULL;
	if (kd->kd_waitok)
		m9e_may_sleep("km_alloc with kd_waitok", NULL, M9E_CALLER);
	else if (!kd->kd_trylock && locks_kernel_map(kv, kp))
		m9e_may_sleep("km_alloc with kv_any", NULL, M9E_CALLER);
	return m9e_alloc_pages(pages_type(), size,
	    MAX(kv->kv_align, kp->kp_align),
	    (kd->kd_waitok ? M9_WAITOK : M9E_NOWAIT) |
		(kp->kp_zero ? M9_ZERO : 0U),
	    M9E_CALLER);
}

void
KERNEL(km_free)(void *pages, size_t size, const struct kmem_va_mode *kv,
    const struct kmem_pa_mode *kp)
{
	if (locks_kernel_map(kv, kp))
		m9e_may_sleep("km_free with kv_any", NULL, M9E_CALLER);
	m9e_free_pages(pages, pages_type(), size, M9E_CALLER);
}

paddr_t
KERNEL(vtophys)(vaddr_t address)
{
	return m9e_dma_address((const void *)address);
}

#endif
