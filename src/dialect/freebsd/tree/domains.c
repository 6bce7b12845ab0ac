/* Memory by domain and by processor.  The machine has one of each. */
#include "dialect/freebsd/tree/pcpu.h"
#include "dialect/freebsd/memory/uma.h"

int KERNEL(vm_ndomains) = 1;

/* What DEBUG_POISON_POINTER() stores.  No process can map this address. */
void *KERNEL(poisoned_buf) = (void *)0xfffffe0000000000;

void *
KERNEL(malloc_domainset)(size_t size, struct malloc_type *type,
    const void *domains __unused, int flags)
{
	return malloc_for(size, type, flags, M9E_CALLER);
}

void *
KERNEL(mallocarray_domainset)(size_t nmemb, size_t size,
    struct malloc_type *type, const void *domains __unused, int flags)
{
	size_t total;

	if (__builtin_mul_overflow(nmemb, size, &total))
		refuse_overflow(nmemb, size,
		    "mallocarray_domainset: %zu * %zu overflowed", M9E_CALLER);
	return malloc_for(total, type, flags, M9E_CALLER);
}

/* A block whose size is a power of two is aligned to that, up to a page. */
static void *
malloc_aligned_for(size_t size, size_t align, struct malloc_type *type,
    int flags, m9e_site site)
{
	if (align == 0 || !powerof2(align) || align > M9E_PAGE_SIZE)
		m9e_panic(site,
		    "malloc_domainset_aligned: wrong align %#zx size %#zx",
		    align, size);
	return malloc_for(m9e_roundup(MAX(size, align)), type, flags, site);
}

void *
KERNEL(malloc_aligned)(
    size_t size, size_t align, struct malloc_type *type, int flags)
{
	return malloc_aligned_for(size, align, type, flags, M9E_CALLER);
}

void *
KERNEL(malloc_domainset_aligned)(size_t size, size_t align,
    struct malloc_type *type, const void *domains __unused, int flags)
{
	return malloc_aligned_for(size, align, type, flags, M9E_CALLER);
}

void *
KERNEL(contigmalloc_domainset)(u_long size, struct malloc_type *type,
    const void *domains __unused, int flags, vm_paddr_t low, vm_paddr_t high,
    u_long alignment, vm_paddr_t boundary)
{
	return contigmalloc_for(
	    size, type, flags, low, high, alignment, boundary, M9E_CALLER);
}

void *
KERNEL(uma_zalloc_domain)(
    uma_zone_t zone, void *arg, int domain __unused, int flags)
{
	return zone_alloc(zone, arg, flags, M9E_CALLER);
}

/* As with uma_zone_reclaim(), there is no cache to give back. */
void
KERNEL(uma_zone_reclaim_domain)(
    uma_zone_t zone, int request __unused, int domain __unused)
{
	if (zone_is_live(zone, "uma_zone_reclaim_domain", M9E_CALLER))
		m9e_may_sleep("uma_zone_reclaim_domain", NULL, M9E_CALLER);
}

void *
KERNEL(uma_zalloc_pcpu_arg)(uma_zone_t zone, void *arg, int flags)
{
	char *item = zone_alloc(zone, arg, flags, M9E_CALLER);

	return item != NULL ? item - PCPU_ORIGIN : NULL;
}

void
KERNEL(uma_zfree_pcpu_arg)(uma_zone_t zone, char *item, void *arg)
{
	zone_free(
	    zone, item != NULL ? item + PCPU_ORIGIN : NULL, arg, M9E_CALLER);
}

uma_zone_t KERNEL(pcpu_zone_4), KERNEL(pcpu_zone_8), KERNEL(pcpu_zone_16),
    KERNEL(pcpu_zone_32), KERNEL(pcpu_zone_64);

static uma_zone_t
plain_zone(const char *name, size_t size)
{
	return zone_create(name, size, 0, &(struct uma_zone){ 0 }, NULL);
}

void
pcpu_zones_boot(void)
{
	KERNEL(pcpu_zone_4) = plain_zone("pcpu-4", 4);
	KERNEL(pcpu_zone_8) = plain_zone("pcpu-8", 8);
	KERNEL(pcpu_zone_16) = plain_zone("pcpu-16", 16);
	KERNEL(pcpu_zone_32) = plain_zone("pcpu-32", 32);
	KERNEL(pcpu_zone_64) = plain_zone("pcpu-64", 64);
}
