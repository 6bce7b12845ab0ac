/*
 * bus_dma(9).  Contiguous pages and addresses for them can run out whatever the
 * flags say.  Creating and loading a map can fail only with BUS_DMA_NOWAIT; a
 * load never does on a plain amd64, but does behind an IOMMU.
 */
#include "dialect/netbsd/machine/machine.h"

#if HAS_MACHINE

#include "dialect/common/machine/segments.h"

#include <sys/uio.h>

#define PRE  (BUS_DMASYNC_PREREAD | BUS_DMASYNC_PREWRITE)
#define POST (BUS_DMASYNC_POSTREAD | BUS_DMASYNC_POSTWRITE)

static const struct m9e_resource_spec map_spec = { "DMA map", "destroyed" };
static const struct m9e_resource_spec tag_spec = { "DMA tag", "destroyed" };

/* Every bus address is below 4G, so a tag is only a name. */
static long bus_tags[2];

bus_dma_tag_t
dma_tag(bool wide)
{
	return (bus_dma_tag_t)&bus_tags[wide];
}

static unsigned
how_of(int flags, const char *op, m9e_site site)
{
	if ((flags & BUS_DMA_NOWAIT) != 0)
		return M9E_NOWAIT;
	m9e_may_sleep(op, NULL, site);
	return M9_WAITOK;
}

int
KERNEL(bus_dmatag_subregion)(bus_dma_tag_t tag, bus_addr_t low __unused,
    bus_addr_t high, bus_dma_tag_t *result, int flags)
{
	if (tag == dma_tag(false) && high > UINT32_MAX)
		*result = tag;
	else
		*result = m9e_resource_get(&tag_spec, 1,
		    how_of(flags, "bus_dmatag_subregion", M9E_CALLER),
		    M9E_CALLER);
	return *result != NULL ? 0 : ENOMEM;
}

void
KERNEL(bus_dmatag_destroy)(bus_dma_tag_t tag)
{
	if (tag != dma_tag(false) && tag != dma_tag(true))
		m9e_resource_put(
		    &tag_spec, tag, "bus_dmatag_destroy", M9E_CALLER);
}

int
KERNEL(bus_dmamap_create)(bus_dma_tag_t tag, bus_size_t size, int segments,
    bus_size_t largest, bus_size_t boundary, int flags, bus_dmamap_t *result)
{
	bus_dmamap_t map;

	m9e_require_live(tag, "DMA tag", M9E_CALLER);
	map = m9e_resource_get(&map_spec,
	    sizeof(*map) +
		sizeof(map->dm_segs[0]) * (size_t)MAX(segments - 1, 0),
	    how_of(flags, "bus_dmamap_create", M9E_CALLER), M9E_CALLER);
	if (map == NULL)
		return ENOMEM;
	map->_dm_size = size;
	map->_dm_segcnt = segments;
	map->_dm_maxmaxsegsz = map->dm_maxsegsz = largest;
	map->_dm_boundary = boundary;
	map->_dm_flags = flags & ~BUS_DMA_NOWAIT;
	*result = map;
	return 0;
}

void
KERNEL(bus_dmamap_destroy)(bus_dma_tag_t tag __unused, bus_dmamap_t map)
{
	m9e_resource_put(&map_spec, map, "bus_dmamap_destroy", M9E_CALLER);
}

int
dmamap_begin(
    bus_dmamap_t map, bus_size_t size, int flags, const char *op, m9e_site site)
{
	m9e_resource_use(&map_spec, map, op, site);
	map->dm_mapsize = 0;
	map->dm_nsegs = 0;
	if (map->dm_maxsegsz > map->_dm_maxmaxsegsz)
		m9e_rule_panics(M9_PANIC, site,
		    "a map's dm_maxsegsz may be lowered, but not raised",
		    ASSERTION("map->dm_maxsegsz <= map->_dm_maxmaxsegsz"));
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
	m9e_dma_check_buffer(buffer, length, op, site);
	return segments_add(
	    map, map->dm_maxsegsz, m9e_dma_address(buffer), length);
}

int
dmamap_end(bus_dmamap_t map, int error)
{
	if (error != 0) {
		map->dm_mapsize = 0;
		map->dm_nsegs = 0;
	}
	return error;
}

int
KERNEL(bus_dmamap_load)(bus_dma_tag_t tag __unused, bus_dmamap_t map,
    void *buffer, bus_size_t length, struct proc *p __unused, int flags)
{
	static const char op[] = "bus_dmamap_load";
	int error = dmamap_begin(map, length, flags, op, M9E_CALLER);

	if (error == 0)
		error = dmamap_add(map, buffer, length, op, M9E_CALLER);
	return dmamap_end(map, error);
}

int
KERNEL(bus_dmamap_load_uio)(
    bus_dma_tag_t tag __unused, bus_dmamap_t map, struct uio *uio, int flags)
{
	static const char op[] = "bus_dmamap_load_uio";
	int error = dmamap_begin(map, 0, flags, op, M9E_CALLER);

	for (int i = 0; i < uio->uio_iovcnt && error == 0; i++)
		error = dmamap_add(map, uio->uio_iov[i].iov_base,
		    MIN(uio->uio_iov[i].iov_len,
			uio->uio_resid - map->dm_mapsize),
		    op, M9E_CALLER);
	return dmamap_end(map, error);
}

int
KERNEL(bus_dmamap_load_raw)(bus_dma_tag_t tag __unused, bus_dmamap_t map,
    bus_dma_segment_t *segs, int count, bus_size_t size, int flags)
{
	int error =
	    dmamap_begin(map, size, flags, "bus_dmamap_load_raw", M9E_CALLER);

	for (int i = 0; i < count && error == 0; i++)
		error = segments_add(map, map->dm_maxsegsz, segs[i].ds_addr,
		    MIN(segs[i].ds_len, size - map->dm_mapsize));
	return dmamap_end(map, error);
}

void
KERNEL(bus_dmamap_unload)(bus_dma_tag_t tag __unused, bus_dmamap_t map)
{
	m9e_resource_use(&map_spec, map, "bus_dmamap_unload", M9E_CALLER);
	map->dm_maxsegsz = map->_dm_maxmaxsegsz;
	map->dm_mapsize = 0;
	map->dm_nsegs = 0;
}

/* The kernel checks the range only where it might have to copy it. */
void
KERNEL(bus_dmamap_sync)(bus_dma_tag_t tag __unused, bus_dmamap_t map,
    bus_addr_t offset, bus_size_t length, int ops)
{
	m9e_resource_use(&map_spec, map, "bus_dmamap_sync", M9E_CALLER);
	if ((ops & PRE) != 0 && (ops & POST) != 0)
		m9e_rule_panics(M9_BAD_FLAGS, M9E_CALLER,
		    "bus_dmamap_sync was given both a PRE and a POST operation",
		    "_bus_dmamap_sync: mix PRE and POST");
	if ((ops & (BUS_DMASYNC_PREWRITE | BUS_DMASYNC_POSTREAD)) == 0)
		return;
	if (offset >= map->dm_mapsize)
		m9e_rule_panics(M9_OVERFLOW, M9E_CALLER,
		    map->dm_mapsize == 0 ?
			"bus_dmamap_sync was given a DMA map that is not "
			"loaded" :
			"bus_dmamap_sync begins past the end of what is loaded",
		    "_bus_dmamap_sync: bad offset 0x%lx >= 0x%lx", offset,
		    map->dm_mapsize);
	else if (length > map->dm_mapsize - offset)
		m9e_rule_panics(M9_OVERFLOW, M9E_CALLER,
		    "bus_dmamap_sync runs past the end of what is loaded",
		    "_bus_dmamap_sync: bad length 0x%lx + 0x%lx > 0x%lx",
		    offset, length, map->dm_mapsize);
}

static void
check_placement(bus_size_t align, bus_size_t boundary, m9e_site site)
{
	if (boundary != 0 && boundary < M9E_PAGE_SIZE)
		m9e_rule_panics(M9_PANIC, site,
		    "bus_dmamem_alloc was given a boundary of less than a page",
		    ASSERTION("boundary >= PAGE_SIZE || boundary == 0"));
	if ((align & (align - 1)) != 0)
		m9e_rule_panics(M9_PANIC, site,
		    "bus_dmamem_alloc needs an alignment that is a power of 2",
		    ASSERTION("(alignment & (alignment - 1)) == 0"));
	if ((boundary & (boundary - 1)) != 0)
		m9e_rule_panics(M9_PANIC, site,
		    "bus_dmamem_alloc needs a boundary that is a power of 2",
		    ASSERTION("(boundary & (boundary - 1)) == 0"));
}

int
KERNEL(bus_dmamem_alloc)(bus_dma_tag_t tag, bus_size_t size, bus_size_t align,
    bus_size_t boundary, bus_dma_segment_t *segs, int most, int *count,
    int flags)
{
	const size_t whole = howmany(size, M9E_PAGE_SIZE) * M9E_PAGE_SIZE;
	const void *memory;

	m9e_require_live(tag, "DMA tag", M9E_CALLER);
	check_placement(align, boundary, M9E_CALLER);
	how_of(flags, "bus_dmamem_alloc", M9E_CALLER);
	if (boundary != 0 && howmany(whole, boundary) > (size_t)MAX(most, 1))
		return EFBIG;
	/* Memory that is aligned to its size crosses no boundary needlessly. */
	for (align = MAX(align, M9E_PAGE_SIZE); align < MIN(whole, boundary);)
		align *= 2;
	if ((memory = m9e_dma_alloc(whole, align, M9E_NOWAIT, M9E_CALLER)) ==
	    NULL)
		return ENOMEM;
	segs[0] = (bus_dma_segment_t){ .ds_addr = m9e_dma_address(memory),
		.ds_len = whole };
	*count = 1;
	return 0;
}

/* Memory comes in one segment.  The kernel frees nothing for an empty one. */
void
KERNEL(bus_dmamem_free)(
    bus_dma_tag_t tag __unused, bus_dma_segment_t *segs, int count)
{
	if (count > 0 && segs[0].ds_len != 0)
		m9e_dma_free(m9e_dma_memory(segs[0].ds_addr), "bus_dmamem_free",
		    M9E_CALLER);
}

int
KERNEL(bus_dmamem_map)(bus_dma_tag_t tag __unused, bus_dma_segment_t *segs,
    int count __unused, size_t size, void **kva, int flags)
{
	void *memory = m9e_dma_memory(segs[0].ds_addr);

	how_of(flags, "bus_dmamem_map", M9E_CALLER);
	if (howmany(size, M9E_PAGE_SIZE) * M9E_PAGE_SIZE < segs[0].ds_len)
		m9e_rule_panics(M9_PANIC, M9E_CALLER,
		    "bus_dmamem_map was given a size with fewer pages than its "
		    "segments have",
		    "_bus_dmamem_map: size botch");
	if (!m9e_dma_map(memory, size, M9E_NOWAIT, M9E_CALLER))
		return ENOMEM;
	*kva = memory;
	return 0;
}

void
KERNEL(bus_dmamem_unmap)(
    bus_dma_tag_t tag __unused, void *kva, size_t size __unused)
{
	m9e_dma_unmap(kva, "bus_dmamem_unmap", M9E_CALLER);
}

paddr_t
KERNEL(bus_dmamem_mmap)(bus_dma_tag_t tag __unused, bus_dma_segment_t *segs,
    int count, off_t offset, int prot __unused, int flags __unused)
{
	if (count > 0 && offset % (off_t)M9E_PAGE_SIZE != 0)
		m9e_rule_panics(M9_PANIC, M9E_CALLER,
		    "bus_dmamem_mmap was given an offset inside a page",
		    "_bus_dmamem_mmap: offset unaligned");
	if (count < 1 || (bus_size_t)offset >= segs[0].ds_len)
		return (paddr_t)-1;
	return (segs[0].ds_addr + (paddr_t)offset) / M9E_PAGE_SIZE;
}

#endif
