/*
 * bus_dma(9).  With BUS_DMA_NOWAIT, each call that acquires something can fail:
 * a load or a mapping never does on a plain amd64, but does behind an IOMMU and
 * on other machines.
 */
#include "dialect/openbsd/machine/machine.h"

#if HAS_MACHINE

#include "dialect/common/machine/segments.h"

#include <sys/uio.h>

static const struct m9e_resource_spec map_spec = { "DMA map", "destroyed" };

static unsigned
how_of(int flags, const char *op, m9e_site site)
{
	if ((flags & BUS_DMA_NOWAIT) != 0)
		return M9E_NOWAIT;
	if (op != NULL)
		m9e_may_sleep(op, NULL, site);
	return M9_WAITOK;
}

static int
map_create(bus_dma_tag_t tag __unused, bus_size_t size, int segments,
    bus_size_t largest, bus_size_t boundary, int flags, bus_dmamap_t *result)
{
	bus_dmamap_t map = m9e_resource_get(&map_spec,
	    sizeof(*map) +
		sizeof(map->dm_segs[0]) * (size_t)MAX(segments - 1, 0),
	    how_of(flags, "bus_dmamap_create", M9E_CALLER), M9E_CALLER);

	if (map == NULL)
		return ENOMEM;
	map->_dm_size = size;
	map->_dm_segcnt = segments;
	map->_dm_maxsegsz = largest;
	map->_dm_boundary = boundary;
	map->_dm_flags = flags & ~BUS_DMA_NOWAIT;
	*result = map;
	return 0;
}

static void
map_destroy(bus_dma_tag_t tag __unused, bus_dmamap_t map)
{
	m9e_resource_put(&map_spec, map, "bus_dmamap_destroy", M9E_CALLER);
}

static void
empty(bus_dmamap_t map, const char *op, m9e_site site)
{
	m9e_resource_use(&map_spec, map, op, site);
	map->dm_mapsize = 0;
	map->dm_nsegs = 0;
}

int
dmamap_begin(
    bus_dmamap_t map, bus_size_t size, int flags, const char *op, m9e_site site)
{
	empty(map, op, site);
	if (size > map->_dm_size)
		return EINVAL;
	if ((flags & BUS_DMA_NOWAIT) != 0 && m9e_step_fails(op, site))
		return ENOMEM;
	return 0;
}

int
dmamap_add(bus_dmamap_t map, const void *buffer, size_t length, const char *op,
    m9e_site site)
{
	if (length == 0)
		return 0;
	m9e_dma_check_buffer(buffer, length, op, site);
	return segments_add(
	    map, map->_dm_maxsegsz, m9e_dma_address(buffer), length);
}

int
dmamap_end(bus_dmamap_t map, bus_size_t size, int error)
{
	map->dm_mapsize = error == 0 ? size : 0;
	map->dm_nsegs = error == 0 ? MAX(map->dm_nsegs, 1) : 0;
	return error;
}

static int
map_load(bus_dma_tag_t tag __unused, bus_dmamap_t map, void *buffer,
    bus_size_t length, struct proc *p __unused, int flags)
{
	static const char op[] = "bus_dmamap_load";
	int error = dmamap_begin(map, length, flags, op, M9E_CALLER);

	if (error == 0)
		error = dmamap_add(map, buffer, length, op, M9E_CALLER);
	return dmamap_end(map, length, error);
}

static int
map_load_uio(
    bus_dma_tag_t tag __unused, bus_dmamap_t map, struct uio *uio, int flags)
{
	static const char op[] = "bus_dmamap_load_uio";
	int error = dmamap_begin(map, 0, flags, op, M9E_CALLER);

	if (uio->uio_segflg == UIO_USERSPACE && uio->uio_procp == NULL)
		m9e_panic(
		    M9E_CALLER, "_bus_dmamap_load_uio: USERSPACE but no proc");
	for (int i = 0; i < uio->uio_iovcnt && error == 0; i++)
		error = dmamap_add(map, uio->uio_iov[i].iov_base,
		    MIN(uio->uio_iov[i].iov_len,
			uio->uio_resid - map->dm_mapsize),
		    op, M9E_CALLER);
	return dmamap_end(map, uio->uio_resid, error);
}

static int
map_load_raw(bus_dma_tag_t tag __unused, bus_dmamap_t map,
    bus_dma_segment_t *segs, int count, bus_size_t size, int flags)
{
	int error =
	    dmamap_begin(map, size, flags, "bus_dmamap_load_raw", M9E_CALLER);

	if (error == 0 && count > map->_dm_segcnt)
		error = EINVAL;
	for (int i = 0; i < count && error == 0; i++)
		error = segments_add(map, map->_dm_maxsegsz, segs[i].ds_addr,
		    MIN(segs[i].ds_len, size - map->dm_mapsize));
	return dmamap_end(map, size, error == EFBIG ? EINVAL : error);
}

static void
map_unload(bus_dma_tag_t tag __unused, bus_dmamap_t map)
{
	empty(map, "bus_dmamap_unload", M9E_CALLER);
}

/* amd64 ignores the range, so only one that no load could cover is named. */
static void
map_sync(bus_dma_tag_t tag __unused, bus_dmamap_t map, bus_addr_t offset,
    bus_size_t length, int ops __unused)
{
	m9e_resource_use(&map_spec, map, "bus_dmamap_sync", M9E_CALLER);
	if (offset > map->_dm_size || length > map->_dm_size - offset)
		m9e_rule_broken(M9_OVERFLOW, M9E_CALLER,
		    "bus_dmamap_sync of %lu bytes at offset %lu runs past the "
		    "end of a DMA map of %lu bytes",
		    length, offset, map->_dm_size);
}

struct request {
	bus_size_t size, align, boundary;
	int most_segments;
	int flags;
};

static void
require(bool holds, const char *sentence, const char *expression, m9e_site site)
{
	if (!holds)
		assertion_fails(M9_PANIC, site, sentence, expression);
}

/* Memory that is aligned to its size, rounded up, crosses no boundary. */
static size_t
alignment_for(const struct request *r)
{
	size_t align = M9E_PAGE_SIZE;

	while (align < MIN(r->size, r->boundary))
		align *= 2;
	return MAX(align, r->align);
}

static int
allocate(
    const struct request *r, bus_dma_segment_t *segs, int *count, m9e_site site)
{
	const size_t pages = howmany(r->size, M9E_PAGE_SIZE);
	const void *memory;

	require((r->align & (r->align - 1)) == 0,
	    "the alignment of DMA memory is not a power of 2",
	    "(alignment & (alignment - 1)) == 0", site);
	require((r->boundary & (r->boundary - 1)) == 0,
	    "the boundary of DMA memory is not a power of 2",
	    "(boundary & (boundary - 1)) == 0", site);
	if (r->size == 0)
		return EINVAL;
	require(r->most_segments > 0, "DMA memory was requested in no segments",
	    "maxseg > 0", site);
	require(r->boundary == 0 ||
		howmany(r->boundary, M9E_PAGE_SIZE) *
			(size_t)r->most_segments >=
		    pages,
	    "DMA memory cannot fit in so few segments without crossing its "
	    "boundary",
	    "boundary == 0 || maxseg * boundary >= count", site);
	memory = m9e_dma_alloc(pages * M9E_PAGE_SIZE, alignment_for(r),
	    how_of(r->flags, "bus_dmamem_alloc", site) |
		((r->flags & BUS_DMA_ZERO) != 0 ? M9_ZERO : 0),
	    site);
	if (memory == NULL)
		return ENOMEM;
	segs[0] = (bus_dma_segment_t){ .ds_addr = m9e_dma_address(memory),
		.ds_len = pages * M9E_PAGE_SIZE };
	*count = 1;
	return 0;
}

static int
memory_alloc(bus_dma_tag_t tag __unused, bus_size_t size, bus_size_t align,
    bus_size_t boundary, bus_dma_segment_t *segs, int most, int *count,
    int flags)
{
	return allocate(&(struct request){ size, align, boundary, most, flags },
	    segs, count, M9E_CALLER);
}

static int
memory_alloc_range(bus_dma_tag_t tag __unused, bus_size_t size,
    bus_size_t align, bus_size_t boundary, bus_dma_segment_t *segs, int most,
    int *count, int flags, bus_addr_t low __unused, bus_addr_t high __unused)
{
	return allocate(&(struct request){ size, align, boundary, most, flags },
	    segs, count, M9E_CALLER);
}

static void *
segment_memory(const bus_dma_segment_t *seg, const char *op, m9e_site site)
{
	void *memory = m9e_dma_memory(seg->ds_addr);
	struct m9e_report r = {
		.kind = M9_FAULT, .fatal = true, .site = site, .verb = "called"
	};

	if (memory == NULL) {
		m9e_sentence(&r,
		    "%s was given a segment that bus_dmamem_alloc did not fill "
		    "in",
		    op);
		m9e_raise(&r);
	}
	return memory;
}

/* Memory comes in one segment.  The kernel frees nothing for an empty one. */
static void
memory_free(bus_dma_tag_t tag __unused, bus_dma_segment_t *segs, int count)
{
	static const char op[] = "bus_dmamem_free";

	if (count > 0 && segs[0].ds_len != 0)
		m9e_dma_free(
		    segment_memory(segs, op, M9E_CALLER), op, M9E_CALLER);
}

/* One cached segment is mapped already; any other needs the kernel's map. */
static int
memory_map(bus_dma_tag_t tag __unused, bus_dma_segment_t *segs, int count,
    size_t size, caddr_t *kva, int flags)
{
	static const char op[] = "bus_dmamem_map";
	const bool is_direct = count == 1 && (flags & BUS_DMA_NOCACHE) == 0;
	void *memory = segment_memory(segs, op, M9E_CALLER);

	if (!is_direct &&
	    howmany(size, M9E_PAGE_SIZE) <
		howmany(segs[0].ds_len, M9E_PAGE_SIZE))
		m9e_rule_panics(M9_PANIC, M9E_CALLER,
		    "bus_dmamem_map was given a size below that of its "
		    "segments",
		    "_bus_dmamem_map: size botch");
	if (!m9e_dma_map(memory, size,
		how_of(flags, is_direct ? NULL : op, M9E_CALLER), M9E_CALLER))
		return ENOMEM;
	*kva = memory;
	return 0;
}

static void
memory_unmap(bus_dma_tag_t tag __unused, caddr_t kva, size_t size __unused)
{
	m9e_dma_unmap(kva, "bus_dmamem_unmap", M9E_CALLER);
}

static paddr_t
memory_mmap(bus_dma_tag_t tag __unused, bus_dma_segment_t *segs, int count,
    off_t offset, int prot __unused, int flags __unused)
{
	if (count > 0 && (bus_size_t)offset % M9E_PAGE_SIZE != 0)
		m9e_rule_panics(M9_PANIC, M9E_CALLER,
		    "bus_dmamem_mmap needs an offset that begins a page",
		    "_bus_dmamem_mmap: offset unaligned");
	if (count < 1 || (bus_size_t)offset >= segs[0].ds_len)
		return (paddr_t)-1;
	return segs[0].ds_addr + (paddr_t)offset;
}

struct bus_dma_tag KERNEL(pci_bus_dma_tag) = {
	._dmamap_create = map_create,
	._dmamap_destroy = map_destroy,
	._dmamap_load = map_load,
#if HAS_NETWORK
	._dmamap_load_mbuf = dmamap_load_mbuf,
#endif
	._dmamap_load_uio = map_load_uio,
	._dmamap_load_raw = map_load_raw,
	._dmamap_unload = map_unload,
	._dmamap_sync = map_sync,
	._dmamem_alloc = memory_alloc,
	._dmamem_alloc_range = memory_alloc_range,
	._dmamem_free = memory_free,
	._dmamem_map = memory_map,
	._dmamem_unmap = memory_unmap,
	._dmamem_mmap = memory_mmap,
};

#endif
