/* What a tree's subsystems ask of uvm(9) and pmap(9), which are never taken. */
#include "dialect/netbsd/netbsd.h"

#include "engine/machine.h"

#if __has_include(<uvm/uvm_extern.h>)
#include <uvm/uvm_extern.h>

/* Tables are sized by these, as for a machine of 256M. */
#define PAGES 65536

__typeof__(physmem) KERNEL(physmem) = PAGES;
int KERNEL(nkmempages) = PAGES;
int KERNEL(boothowto);

/* The maps are only names here. */
struct vm_map *KERNEL(kernel_map);
struct pmap *const KERNEL(kernel_pmap_ptr);

paddr_t
KERNEL(vtophys)(vaddr_t va)
{
	return m9e_dma_address((const void *)va);
}

bool
KERNEL(pmap_extract)(struct pmap *pmap __unused, vaddr_t va, paddr_t *pa)
{
	if (pa != NULL)
		*pa = m9e_dma_address((const void *)va);
	return true;
}

static struct m9e_type *
wired_memory(void)
{
	static const struct m9e_type_spec spec = {
		.family = M9E_MALLOC, .name = "uvm_km", .key = &spec
	};

	return type_on_demand(&spec);
}

static vaddr_t
allocate_pages(
    const char *op, vsize_t size, vsize_t align, unsigned how, m9e_site site)
{
	if ((how & M9_NOWAIT) == 0)
		m9e_may_sleep(op, NULL, site);
	return (vaddr_t)m9e_alloc_pages(wired_memory(), round_page(size),
	    MAX(align, M9E_PAGE_SIZE), how, site);
}

vaddr_t
KERNEL(uvm_km_alloc)(
    struct vm_map *map __unused, vsize_t size, vsize_t align, uvm_flag_t flags)
{
	unsigned how = (flags & UVM_KMF_ZERO) != 0 ? M9_ZERO : 0;

	if ((flags & UVM_KMF_NOWAIT) != 0)
		how |= M9E_NOWAIT;
	else
		how |= M9_WAITOK | M9E_FAIL_HUGE;
	return allocate_pages("uvm_km_alloc", size, align, how, M9E_CALLER);
}

void
KERNEL(uvm_km_free)(struct vm_map *map __unused, vaddr_t va, vsize_t size,
    uvm_flag_t flags __unused)
{
	m9e_free_pages(
	    (void *)va, wired_memory(), round_page(size), M9E_CALLER);
}

int
KERNEL(uvm_km_kmem_alloc)(
    vmem_t *arena __unused, vmem_size_t size, vm_flag_t flags, vmem_addr_t *va)
{
	*va = allocate_pages("uvm_km_kmem_alloc", size, 0,
	    (flags & VM_NOSLEEP) != 0 ? M9E_NOWAIT : M9_WAITOK, M9E_CALLER);
	return *va != 0 ? 0 : ENOMEM;
}

void
KERNEL(uvm_km_kmem_free)(
    vmem_t *arena __unused, vmem_addr_t va, vmem_size_t size)
{
	m9e_free_pages(
	    (void *)va, wired_memory(), round_page(size), M9E_CALLER);
}

vmem_t *KERNEL(kmem_va_arena);
#endif
