/* Allocating any block, with every check. */
#include "heap/bucket.h"
#include "heap/careful.h"
#include "heap/heap.h"
#include "heap/large.h"
#include "heap/pattern.h"
#include "heap/type.h"
#include "host/giant.h"
#include "pressure/names.h"
#include "report/site.h"
#include "report/trace.h"
#include "thread/scheduler.h"

#define BY_THE_PAGE 0x8000 /* joins enum m9e_how: charge whole pages */

struct usage *guard_usage;

static bool
wants_guard(const struct m9e_type *type, size_t size, unsigned how)
{
	const struct guard_filter *g = &settings.guard;

	if (!g->on || size < g->size.min || size > g->size.max ||
	    (g->type[0] != '\0' && !name_matches(g->type, &type->spec)))
		return (how & M9E_GUARD) != 0;
	usage_acted(guard_usage);
	return true;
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

void *
alloc_carefully(struct m9e_type *type, size_t size, size_t align, unsigned how,
    m9e_site site)
{
	struct request q = { &type->account, size, 0, how, site };
	struct ref ref = { 0 };

	if (scheduler_is_on() && (how & M9E_IN_PLACE) == 0)
		switch_point_allocating(how, site);
	thread_enter();
	q.charge = (how & BY_THE_PAGE) != 0 ?
	    round_up(size + (size == 0), M9E_PAGE_SIZE) :
	    type_charge(type, size);
	/* An alignment beyond the machine's size can never be met. */
	if (align > settings.kmem_size && align > M9E_PAGE_SIZE)
		q.charge = SIZE_MAX;
	if (budget_admit(&q)) {
		ref = take(type, &q, align);
		ref.block->allocated = site_deepen(site);
		ref.block->type = type->index;
		ref.block->state = BLOCK_LIVE;
		type_tally(type, q.charge)->allocated++;
		if ((how & M9_ZERO) != 0)
			pattern_fill(ref.start, size, 0);
		else if (settings.checks != CHECKS_NONE)
			pattern_fill(ref.start, size, JUNK);
		if ((attention & ATTEND_CHECKER) != 0)
			checker_allocated(ref.start, size,
			    (how & M9_ZERO) != 0 ||
				type->spec.family == M9E_RESOURCE);
		trace_memory(type->name, type->account.used);
	}
	giant_leave();
	return ref.start;
}

void *
m9e_alloc_pages(struct m9e_type *type, size_t size, size_t align, unsigned how,
    m9e_site site)
{
	return alloc_carefully(type, size,
	    align > M9E_PAGE_SIZE ? align : M9E_PAGE_SIZE, how | BY_THE_PAGE,
	    site);
}
