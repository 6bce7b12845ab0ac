/*
 * bus_dma(9), as on amd64.  Memory from bus_dmamem_alloc() needs no map there,
 * and gets NULL, except that 9 marks whole pages with one map that they share.
 * Every other map is a resource, as it is for a tag that may bounce.
 */
#include "dialect/freebsd/machine/bus_dma.h"

#ifdef HAS_NEWBUS
#include <sys/uio.h>

DESCRIPTOR(bus_get_dma_tag);

struct bus_dmamap {
	LIST_ENTRY(bus_dmamap) link;
	bus_dma_tag_t tag;
};

static const struct m9e_resource_spec tag_spec = { "DMA tag", "destroyed" };
static const struct m9e_resource_spec map_spec = { "DMA map", "destroyed" };

static struct bus_dmamap pages_map;

static bool
is_own(bus_dmamap_t map)
{
	return map != NULL && map != &pages_map;
}

/* 9 takes such a block from malloc(9), and any other as whole pages. */
static bool
is_small(bus_dma_tag_t tag)
{
	return tag->maxsize <= M9E_PAGE_SIZE && tag->alignment < tag->maxsize &&
	    tag->lowaddr == BUS_SPACE_MAXADDR;
}

static bus_dmamap_t
memory_map(bus_dma_tag_t tag)
{
	return LEGACY && !is_small(tag) ? &pages_map : NULL;
}

static unsigned
how_if(bool may_fail)
{
	return may_fail ? M9E_NOWAIT : M9_WAITOK | M9E_IN_PLACE;
}

/* The first map of a tag may fail, whatever its flags say. */
static int
map_create(bus_dma_tag_t tag, int flags __unused, bus_dmamap_t *result)
{
	m9e_resource_use(&tag_spec, tag, "bus_dmamap_create", M9E_CALLER);
	*result = m9e_resource_get(&map_spec, sizeof(**result),
	    how_if(tag->may_bounce || !tag->has_segments), M9E_CALLER);
	if (*result == NULL)
		return ENOMEM;
	m9e_enter();
	(*result)->tag = tag;
	LIST_INSERT_HEAD(&tag->maps, *result, link);
	tag->map_count++;
	tag->has_segments = true;
	m9e_leave();
	return 0;
}

static void
map_put(bus_dmamap_t map, m9e_site site)
{
	m9e_enter();
	if (m9e_resource_is_live(&map_spec, map))
		LIST_REMOVE(map, link);
	m9e_leave();
	m9e_resource_put(&map_spec, map, "bus_dmamap_destroy", site);
}

static int
map_destroy(bus_dma_tag_t tag, bus_dmamap_t map)
{
	m9e_resource_use(&tag_spec, tag, "bus_dmamap_destroy", M9E_CALLER);
	if (is_own(map))
		map_put(map, M9E_CALLER);
	__atomic_fetch_sub(&tag->map_count, 1, __ATOMIC_RELAXED);
	return 0;
}

static int
memory_alloc(bus_dma_tag_t tag, void **address, int flags, bus_dmamap_t *map)
{
	size_t align;

	m9e_resource_use(&tag_spec, tag, "bus_dmamem_alloc", M9E_CALLER);
	if ((flags & BUS_DMA_NOWAIT) == 0)
		m9e_may_sleep("bus_dmamem_alloc", NULL, M9E_CALLER);
	/* Aligned to its own size, it crosses no boundary that it need not. */
	for (align = MAX(tag->alignment, 1);
	     align < MIN(tag->maxsize, tag->boundary);)
		align *= 2;
	*map = NULL;
	*address = m9e_dma_alloc(MAX(tag->maxsize, 1), align,
	    how_if(
		(flags & BUS_DMA_NOWAIT) != 0 || tag->maxsize > M9E_PAGE_SIZE) |
		flag_if(flags, BUS_DMA_ZERO, M9_ZERO),
	    M9E_CALLER);
	if (*address == NULL)
		return ENOMEM;
	tag->has_segments = true;
	*map = LEGACY && (flags & BUS_DMA_NOCACHE) != 0 ? &pages_map :
							  memory_map(tag);
	return 0;
}

static void
memory_free(bus_dma_tag_t tag, void *address, bus_dmamap_t map)
{
	if (address == NULL)
		return;
	m9e_resource_use(&tag_spec, tag, "bus_dmamem_free", M9E_CALLER);
	if (is_own(map) && tag->may_bounce)
		m9e_panic(M9E_CALLER, "bus_dmamem_free: Invalid map freed");
	if (memory_map(tag) != NULL && map != &pages_map)
		m9e_rule_broken(M9_INVALID_FREE, M9E_CALLER,
		    "bus_dmamem_free was not given the map from "
		    "bus_dmamem_alloc, so the kernel would pass whole pages to "
		    "free");
	m9e_dma_free(address, "bus_dmamem_free", M9E_CALLER);
}

/* Nothing bounces, so there is nothing to copy and nothing to give back. */
static void
map_unload(bus_dma_tag_t tag __unused, bus_dmamap_t map)
{
	if (is_own(map))
		m9e_resource_use(
		    &map_spec, map, "bus_dmamap_unload", M9E_CALLER);
}

static void
map_sync(
    bus_dma_tag_t tag __unused, bus_dmamap_t map, bus_dmasync_op_t op __unused)
{
	if (is_own(map))
		m9e_resource_use(&map_spec, map, "bus_dmamap_sync", M9E_CALLER);
}

/* A driver reaches those by these names, or through its tag. */
#define ALSO_NAMED(name, function) \
	extern __typeof__(function) m9k_##name __attribute__((alias(#function)))

ALSO_NAMED(bus_dmamap_create, map_create);
ALSO_NAMED(bus_dmamap_destroy, map_destroy);
ALSO_NAMED(bus_dmamem_alloc, memory_alloc);
ALSO_NAMED(bus_dmamem_free, memory_free);
ALSO_NAMED(_bus_dmamap_sync, map_sync);
ALSO_NAMED(_bus_dmamap_unload, map_unload);

#ifdef WANT_INLINE_DMAMAP
static const struct bus_dma_impl impl = { .map_create = map_create,
	.map_destroy = map_destroy,
	.mem_alloc = memory_alloc,
	.mem_free = memory_free,
	.map_unload = map_unload,
	.map_sync = map_sync };
#define IMPL (&impl)
#else
#define IMPL NULL
#endif

static struct bus_dma_tag bus_tag = { .impl = IMPL,
	.lowaddr = BUS_SPACE_MAXADDR };

/* The tag of the nearest bus above this device that has one of its own. */
static bus_dma_tag_t
tag_above(device_t dev, device_t child)
{
	bus_dma_tag_t (*method)(device_t, device_t);

	while (dev != NULL && (dev = dev->parent) != NULL)
		if ((method = METHOD_OF(method, dev, bus_get_dma_tag)) != NULL)
			return method(dev, child);
	return &bus_tag;
}

bus_dma_tag_t
KERNEL(bus_get_dma_tag)(device_t dev)
{
	return tag_above(dev, dev);
}

bus_dma_tag_t
KERNEL(bus_generic_get_dma_tag)(device_t dev, device_t child)
{
	return tag_above(dev, child);
}

/* No load is ever deferred, so a tag's lock function is never called. */
int
KERNEL(bus_dma_tag_create)(bus_dma_tag_t parent, bus_size_t alignment,
    bus_addr_t boundary, bus_addr_t lowaddr, bus_addr_t highaddr __unused,
    bus_dma_filter_t *filter, void *filter_arg __unused, bus_size_t maxsize,
    int nsegments, bus_size_t maxsegsz, int flags __unused,
    bus_dma_lock_t *lock __unused, void *lock_arg __unused,
    bus_dma_tag_t *result)
{
	if (parent == NULL)
		parent = &bus_tag;
	if (parent != &bus_tag)
		m9e_resource_use(
		    &tag_spec, parent, "bus_dma_tag_create", M9E_CALLER);
	if (maxsegsz == 0)
		return EINVAL;
	if (boundary == 0 ||
	    (parent->boundary != 0 && parent->boundary < boundary))
		boundary = parent->boundary;
	*result = m9e_resource_get(
	    &tag_spec, sizeof(**result), M9E_NOWAIT, M9E_CALLER);
	if (*result == NULL)
		return ENOMEM;
	**result = (struct bus_dma_tag){ .impl = IMPL,
		.alignment = alignment,
		.boundary = boundary,
		.maxsize = maxsize,
		.maxsegsz = maxsegsz,
		.lowaddr = MIN(lowaddr, parent->lowaddr),
		.nsegments = (u_int)nsegments,
		.may_bounce = parent->may_bounce || filter != NULL ||
		    lowaddr != BUS_SPACE_MAXADDR || alignment > 1 };
	return 0;
}

/*
 * Some drivers create a map, lose it to bus_dmamem_alloc(), and destroy what
 * that gave them.  The kernel's count is then right, so the map is no leak.
 */
int
KERNEL(bus_dma_tag_destroy)(bus_dma_tag_t tag)
{
	/* 13 reads through the tag before it looks for NULL. */
	if (LEGACY && tag == NULL)
		return 0;
	if (m9e_resource_is_live(&tag_spec, tag)) {
		if (tag->map_count > 0)
			return EBUSY;
		while (!LIST_EMPTY(&tag->maps))
			map_put(LIST_FIRST(&tag->maps), M9E_CALLER);
	}
	m9e_resource_put(&tag_spec, tag, "bus_dma_tag_destroy", M9E_CALLER);
	return 0;
}

void
KERNEL(busdma_lock_mutex)(void *mutex, bus_dma_lock_op_t op)
{
	if (op == BUS_DMA_LOCK)
		m9e_lock_acquire(mutex, M9E_EXCLUSIVE, M9E_CALLER);
	else if (op == BUS_DMA_UNLOCK)
		m9e_lock_release(mutex, M9E_EXCLUSIVE, M9E_CALLER);
	else
		m9e_panic(M9E_CALLER,
		    "Unknown operation 0x%x for busdma_lock_mutex!", (u_int)op);
}

u_int
load_room(bus_dma_tag_t tag, m9e_site site)
{
	m9e_resource_use(&tag_spec, tag, "bus_dmamap_load", site);
	return MAX(MIN(tag->nsegments, SEGMENTS_MAX), 1);
}

/* Only a lack of bounce pages fails a load, and only one that may not wait. */
struct load
load_begin(bus_dma_tag_t tag, bus_dmamap_t map, bus_dma_segment_t *segments,
    int flags, const char *op, m9e_site site)
{
	struct load l = { .tag = tag,
		.segments = segments,
		.room = load_room(tag, site),
		.op = op,
		.site = site };

	if (!is_own(map))
		return l;
	m9e_resource_use(&map_spec, map, op, site);
	if ((flags & BUS_DMA_NOWAIT) != 0 && tag->may_bounce &&
	    m9e_step_fails(op, site))
		l.error = ENOMEM;
	return l;
}

void
load_add(struct load *l, const void *buffer, size_t size)
{
	if (l->error != 0 || size == 0)
		return;
	m9e_dma_check_buffer(buffer, size, l->op, l->site);
	l->size += size;
	for (uint64_t address = m9e_dma_address(buffer); size != 0;) {
		const size_t length = m9e_dma_segment(
		    address, size, l->tag->maxsegsz, l->tag->boundary);

		if ((u_int)l->count == l->room) {
			l->error = EFBIG;
			return;
		}
		l->segments[l->count++] =
		    (bus_dma_segment_t){ address, length };
		address += length;
		size -= length;
	}
}

/* A failed load has no segments, but callbacks do read the first. */
int
load_end(const struct load *l, bus_dmamap_callback_t *callback, void *arg)
{
	if (l->count == 0)
		l->segments[0] = (bus_dma_segment_t){ 0, 0 };
	callback(arg, l->segments, l->error == 0 ? l->count : 0, l->error);
	return l->error == ENOMEM ? ENOMEM : 0;
}

int
load_end_with_size(
    const struct load *l, bus_dmamap_callback2_t *callback, void *arg)
{
	if (l->count == 0)
		l->segments[0] = (bus_dma_segment_t){ 0, 0 };
	if (l->error != 0)
		callback(arg, l->segments, 0, 0, l->error);
	else
		callback(arg, l->segments, l->count, l->size, 0);
	return l->error;
}

int
KERNEL(bus_dmamap_load)(bus_dma_tag_t tag, bus_dmamap_t map, void *buffer,
    bus_size_t size, bus_dmamap_callback_t *callback, void *arg, int flags)
{
	bus_dma_segment_t *segments = SEGMENTS_FOR(tag);
	struct load l = load_begin(
	    tag, map, segments, flags, "bus_dmamap_load", M9E_CALLER);

	load_add(&l, buffer, size);
	return load_end(&l, callback, arg);
}

int
KERNEL(bus_dmamap_load_uio)(bus_dma_tag_t tag, bus_dmamap_t map,
    struct uio *uio, bus_dmamap_callback2_t *callback, void *arg,
    int flags __unused)
{
	bus_dma_segment_t *segments = SEGMENTS_FOR(tag);
	struct load l = load_begin(tag, map, segments, BUS_DMA_NOWAIT,
	    "bus_dmamap_load_uio", M9E_CALLER);

	for (int i = 0; i < uio->uio_iovcnt; i++)
		load_add(&l, uio->uio_iov[i].iov_base,
		    MIN(uio->uio_iov[i].iov_len,
			(size_t)uio->uio_resid - l.size));
	return load_end_with_size(&l, callback, arg);
}
#endif
