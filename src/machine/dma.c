/* DMA memory, and the addresses that a device would know it by. */
#include "heap/damage.h"
#include "heap/junk.h"
#include "host/giant.h"
#include "machine/machine.h"
#include "machine/mapping.h"
#include "machine/resource.h"
#include "thread/thread.h"

/*
 * The heap begins low, for devices with few address lines.  A bus address goes
 * by the offset in the heap, so that it is the same in every run.
 */
#define HEAP_BASE  UINT64_C(0x01000000)
#define OTHER_BASE UINT64_C(0x70000000)
#define OTHER_MASK UINT64_C(0x0fffffff)

static const struct m9e_resource_spec memory = { "DMA memory", "freed" };
static const struct m9e_resource_spec mappings = { DMA_MAPPING, "unmapped" };

/* A driver may use all of the last page, as it may on a real machine. */
void *
m9e_dma_alloc(size_t size, size_t align, unsigned how, m9e_site site)
{
	return m9e_alloc_pages(resource_type(&memory),
	    round_up(size + (size == 0), M9E_PAGE_SIZE),
	    (align & (align - 1)) == 0 ? align : 0, how | M9_ZERO | M9E_GUARD,
	    site);
}

void
m9e_dma_free(void *p, const char *op, m9e_site site)
{
	m9e_resource_put(&memory, p, op, site);
}

bool
m9e_dma_map(void *p, size_t size, unsigned how, m9e_site site)
{
	struct mapping *m;

	thread_enter();
	m9e_dma_check_buffer(p, size, "a mapping of DMA memory", site);
	if ((m = mapping_new(&mappings, how, site)) != NULL) {
		m->start = (uintptr_t)p;
		m->reach = m->size = size;
	}
	giant_leave();
	return m != NULL;
}

void
m9e_dma_unmap(void *p, const char *op, m9e_site site)
{
	thread_enter();
	mapping_end(&mappings, (uintptr_t)p, op, site);
	giant_leave();
}

bool
dma_may_be_address(uint64_t value)
{
	return value >= HEAP_BASE && value < OTHER_BASE;
}

uint64_t
m9e_dma_address(const void *p)
{
	uint64_t address;

	giant_enter();
	if (arena_span(p) != NULL)
		address =
		    HEAP_BASE + arena_offset(p) % (OTHER_BASE - HEAP_BASE);
	else
		address = OTHER_BASE + ((uintptr_t)p & OTHER_MASK);
	giant_leave();
	return address;
}

void *
m9e_dma_memory(uint64_t address)
{
	void *p = NULL;

	giant_enter();
	if (address >= HEAP_BASE && address < OTHER_BASE &&
	    address - HEAP_BASE < arena.top)
		p = arena.base + (address - HEAP_BASE);
	giant_leave();
	return p;
}

void
m9e_dma_check_buffer(const void *p, size_t size, const char *op, m9e_site site)
{
	struct ref ref;

	thread_enter();
	if (size != 0 && arena_find(p, &ref)) {
		const size_t offset = (size_t)((const char *)p - ref.start);
		struct m9e_report r = {
			.fatal = true, .site = site, .verb = "used"
		};

		report_block(&r, &ref);
		if (!block_is_live(ref.block)) {
			r.kind = M9_USE_AFTER_FREE;
			m9e_sentence(&r, "%s was given %s that had been %s", op,
			    block_noun(&ref).text, block_ending(&ref));
			m9e_raise(&r);
		} else if (offset > ref.size || size > ref.size - offset) {
			r.kind = M9_OVERFLOW;
			m9e_sentence(&r,
			    "%s was given %zu byte%s at offset %zu of %s", op,
			    BYTES(size), offset, block_noun(&ref).text);
			m9e_raise(&r);
		}
		/* From here on, the device may have written it. */
		junk_wipe(ref.start + offset, size);
	}
	giant_leave();
}

size_t
m9e_dma_segment(
    uint64_t address, size_t length, size_t largest, uint64_t boundary)
{
	if (largest != 0 && length > largest)
		length = largest;
	if (boundary != 0 && length > boundary - address % boundary)
		length = boundary - address % boundary;
	return length;
}
