/*
 * Allocation.  alloc_quickly() serves the common request in a few nanoseconds
 * and changes nothing unless it succeeds.  Whatever is out of the ordinary,
 * and every report, is left to alloc_carefully().
 */
#include <string.h>

#include "heap/bucket.h"
#include "heap/large.h"
#include "heap/pattern.h"
#include "heap/type.h"
#include "host/giant.h"
#include "pressure/names.h"
#include "report/site.h"
#include "report/trace.h"
#include "thread/thread.h"

#define BY_THE_PAGE 0x8000 /* joins enum m9e_how: charge whole pages */
#define UNUSUAL	    (M9E_GUARD | M9E_IN_PLACE | M9_NODUMP)

static inline void
mark_live(struct block *b, struct m9e_type *type, size_t charge, m9e_site site)
{
	b->allocated = site;
	b->type = type->index;
	b->state = BLOCK_LIVE;
	type_tally(type, charge)->allocated++;
}

/* The slot is all poison, and what is not data must stay so. */
static inline CHECKER_BLIND void
fill_strict(char *p, size_t size, uint64_t word)
{
	const size_t whole = size & -(size_t)CHUNK;
	const chunk data = leading_bytes(size - whole);

	chunks_fill(p, whole, word);
	*(chunk *)(p + whole) = (data & word) | (~data & poison());
}

static inline __attribute__((always_inline)) void *
alloc_quickly(struct m9e_type *type, size_t size, unsigned how, m9e_site site,
    enum checks checks)
{
	const unsigned shift = bucket_shift(size, checks);
	const size_t charge = (size_t)1 << bucket_shift(size, CHECKS_NONE);
	struct bucket *b = &buckets[checks][shift];
	struct block *block;
	char *p;

	if (!bucket_ready(b) || !budget_has_room(&type->account, charge))
		return NULL;
	block = bucket_head(b)->block;
	p = arena.base + bucket_head(b)->offset;
	if (block_is_live(block) || block->shift != shift)
		return NULL;
	if (checks == CHECKS_STRICT) {
		if (!chunk_is_zero(
			chunks_differ(p, (size_t)1 << shift, poison())))
			return NULL;
		fill_strict(p, size, (how & M9_ZERO) != 0 ? 0 : JUNK);
	}
	bucket_pop(b);
	block->size = (uint16_t)size;
	block->charge = (uint16_t)charge;
	mark_live(block, type, charge, site);
	budget_charge(&type->account, charge);
	if (checks == CHECKS_NONE && (how & M9_ZERO) != 0)
		return memset(p, 0, size);
	return p;
}

static bool
wants_guard(const struct m9e_type *type, size_t size, unsigned how)
{
	const struct guard_filter *g = &settings.guard;

	return (how & M9E_GUARD) != 0 ||
	    (g->on && size >= g->size.min && size <= g->size.max &&
		(g->type[0] == '\0' || name_matches(g->type, &type->spec)));
}

static struct ref
take_slot(const struct request *q, size_t align)
{
	struct bucket *b;
	struct slot slot;
	struct span *s;

	/* A panic on damage must not leave the request charged. */
	budget_refund(q->account, q->charge);
	b = bucket_prepare(q->size, align, q->site);
	budget_charge(q->account, q->charge);
	slot = *bucket_head(b);
	bucket_pop(b);
	slot.block->size = (uint16_t)q->size;
	slot.block->charge = (uint16_t)q->charge;
	s = arena_span(arena.base + slot.offset);
	return span_ref(s, (size_t)(slot.block - s->blocks));
}

static struct ref
take(const struct m9e_type *type, const struct request *q, size_t align)
{
	const bool undumped =
	    (q->how & M9_NODUMP) != 0 && q->size > M9E_PAGE_SIZE;
	const bool contiguous = (q->how & BY_THE_PAGE) != 0;
	struct ref ref;

	if (!wants_guard(type, q->size, q->how) ||
	    !large_take_guarded(q->size, align, &ref)) {
		if (q->charge <= SMALL_MAX && align <= M9E_PAGE_SIZE &&
		    !undumped && !contiguous)
			return take_slot(q, align);
		ref = large_take(q->size, align);
	}
	if (undumped)
		large_leave_out_of_dumps(&ref);
	ref.span->charge = q->charge;
	ref.span->contiguous = contiguous;
	return ref;
}

static __attribute__((noinline)) void *
alloc_carefully(struct m9e_type *type, size_t size, size_t align, unsigned how,
    m9e_site site)
{
	struct request q = { &type->account, size, 0, how, site };
	struct ref ref = { 0 };

	thread_enter();
	q.charge = (how & BY_THE_PAGE) != 0 ?
	    round_up(size + (size == 0), M9E_PAGE_SIZE) :
	    type_charge(type, size);
	/* An alignment beyond the machine's size can never be met. */
	if (align > settings.kmem_size && align > M9E_PAGE_SIZE)
		q.charge = SIZE_MAX;
	if (budget_admit(&q)) {
		ref = take(type, &q, align);
		mark_live(ref.block, type, q.charge,
		    site_deepen(site, settings.stack_depth));
		if ((how & M9_ZERO) != 0)
			pattern_fill(ref.start, size, 0);
		else if (settings.checks != CHECKS_NONE)
			pattern_fill(ref.start, size, JUNK);
		if ((attention & ATTEND_CHECKER) != 0)
			checker_allocated(
			    ref.start, size, (how & M9_ZERO) != 0);
		trace_memory(type->name, type->account.used);
	}
	giant_leave();
	return ref.start;
}

static inline __attribute__((always_inline)) void *
alloc_if_ordinary(
    struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	if (M9E_UNLIKELY(attention != 0 || (how & UNUSUAL) != 0 ||
		size > SMALL_MAX || !type->plain))
		return NULL;
	if (settings.checks == CHECKS_STRICT)
		return alloc_quickly(type, size, how, site, CHECKS_STRICT);
	return alloc_quickly(type, size, how, site, CHECKS_NONE);
}

static __attribute__((noinline)) void *
alloc_with_giant(
    struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	void *p;

	giant_enter();
	p = alloc_if_ordinary(type, size, how, site);
	if (p == NULL)
		p = alloc_carefully(
		    type, size, type->spec.item_align, how, site);
	giant_leave();
	return p;
}

void *
m9e_alloc(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	void *p;

	if (HOST_ALONE &&
	    (p = alloc_if_ordinary(type, size, how, site)) != NULL)
		return p;
	return alloc_with_giant(type, size, how, site);
}

void *
m9e_alloc_pages(struct m9e_type *type, size_t size, size_t align, unsigned how,
    m9e_site site)
{
	return alloc_carefully(type, size,
	    align > M9E_PAGE_SIZE ? align : M9E_PAGE_SIZE, how | BY_THE_PAGE,
	    site);
}
