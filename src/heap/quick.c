/*
 * The common malloc and free, in a few nanoseconds.  These paths change
 * nothing unless they succeed, and a program with one thread runs them without
 * giant.
 */
#include <string.h>

#include "heap/careful.h"
#include "heap/slot.h"
#include "host/giant.h"
#include "thread/object.h"

#define INLINE	 static inline __attribute__((always_inline))
#define NOINLINE static __attribute__((noinline))

#define UNUSUAL (M9E_GUARD | M9E_IN_PLACE | M9_NODUMP)

/* Run a statement with "stride" a constant, for the sizes most in use. */
#define WITH_STRIDE(shift, statement)                  \
	switch (shift) {                               \
		STRIDE_CASE(case 5, 5, statement)      \
		STRIDE_CASE(case 6, 6, statement)      \
		STRIDE_CASE(case 7, 7, statement)      \
		STRIDE_CASE(case 8, 8, statement)      \
		STRIDE_CASE(case 9, 9, statement)      \
		STRIDE_CASE(case 10, 10, statement)    \
		STRIDE_CASE(default, shift, statement) \
	}
#define STRIDE_CASE(label, shift, statement)        \
label : {                                           \
	const size_t stride = (size_t)1 << (shift); \
                                                    \
	statement;                                  \
	break;                                      \
}

INLINE void *
alloc_quickly(struct m9e_type *type, size_t size, unsigned how, m9e_site site,
    enum checks checks)
{
	const unsigned tally = bucket_shift(size, CHECKS_NONE);
	const unsigned shift = bucket_shift(size, checks);
	const size_t charge = (size_t)1 << tally;
	struct bucket *b = &buckets[checks][shift];
	struct block *block;
	char *p;

	if (M9E_UNLIKELY(
		!bucket_ready(b) || !budget_has_room(&type->account, charge)))
		return NULL;
	block = bucket_head(b)->block;
	p = arena.base + bucket_head(b)->offset;
	if (M9E_UNLIKELY(block_is_live(block) || block->shift != shift))
		return NULL;
	if (checks == CHECKS_STRICT) {
		const uint64_t word = (how & M9_ZERO) != 0 ? 0 : JUNK;
		const struct slot *next =
		    &b->ring[(b->head + (b->count > 1)) & b->mask];
		bool intact;

		__builtin_prefetch(next->block, 1);
		WITH_STRIDE(shift, {
			slot_prefetch(arena.base + next->offset, stride);
			intact = slot_fill(p, size, stride, word);
		})
		if (M9E_UNLIKELY(!intact))
			return NULL;
	}
	bucket_pop(b);
	block->allocated = site;
	block->size = (uint16_t)size;
	block->charge = (uint16_t)charge;
	block->type = type->index;
	block->state = BLOCK_LIVE;
	type->tallies[tally].allocated++;
	budget_charge(&type->account, charge);
	if (checks == CHECKS_NONE && (how & M9_ZERO) != 0)
		return memset(p, 0, size);
	if (p == NULL)
		__builtin_unreachable();
	return p;
}

INLINE bool
alloc_is_ordinary(const struct m9e_type *type, size_t size, unsigned how)
{
	return (attention | (how & UNUSUAL)) == 0 && size <= SMALL_MAX &&
	    type->plain;
}

NOINLINE void *
alloc_unchecked(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	void *p = alloc_quickly(type, size, how, site, CHECKS_NONE);

	return p != NULL ? p : alloc_carefully(type, size, 0, how, site);
}

NOINLINE void *
alloc_strictly(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	void *p = alloc_quickly(type, size, how, site, CHECKS_STRICT);

	return p != NULL ? p : alloc_carefully(type, size, 0, how, site);
}

/* checks=kernel calls for attention, so there are only the two. */
INLINE void *
alloc(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	if (M9E_UNLIKELY(!alloc_is_ordinary(type, size, how)))
		return alloc_carefully(
		    type, size, type->spec.item_align, how, site);
	if (settings.checks == CHECKS_STRICT)
		return alloc_strictly(type, size, how, site);
	return alloc_unchecked(type, size, how, site);
}

NOINLINE void *
alloc_with_giant(
    struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	void *p;

	giant_enter();
	p = alloc(type, size, how, site);
	giant_leave();
	return p;
}

void *
m9e_alloc(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	if (M9E_UNLIKELY(!HOST_ALONE))
		return alloc_with_giant(type, size, how, site);
	return alloc(type, size, how, site);
}

/* Free the block at p, if all that the caller says of it is true. */
INLINE bool
free_quickly(char *p, struct m9e_type *type, size_t size, m9e_site site,
    struct span *s, size_t stride, enum checks checks)
{
	const size_t offset = arena_offset(p) - s->first;
	const size_t index = offset >> s->shift;
	struct bucket *b = s->bucket;
	struct block *block;

	if (checks == CHECKS_STRICT)
		slot_prefetch(p, stride);
	if (M9E_UNLIKELY(
		index >= s->carved || offset % stride != 0 || bucket_full(b)))
		return false;
	block = &s->blocks[index];
	if (M9E_UNLIKELY(!block_is_live(block) || block->type != type->index ||
		(size != M9E_ANY_SIZE && size != block->size) ||
		type->account.used < block->charge))
		return false;
	if (checks == CHECKS_NONE)
		bucket_push_head(b, (struct slot){ block, arena_offset(p) });
	else if (M9E_UNLIKELY(!slot_poison(p, block->size, stride)))
		return false;
	else
		bucket_push_tail(b, (struct slot){ block, arena_offset(p) });
	block->freed = site;
	block->state = BLOCK_FREE;
	type->tallies[__builtin_ctz(block->charge)].freed++;
	budget_refund(&type->account, block->charge);
	return true;
}

NOINLINE void
free_strictly(
    char *p, struct m9e_type *type, size_t size, m9e_site site, struct span *s)
{
	bool freed;

	WITH_STRIDE(s->shift,
	    freed = free_quickly(p, type, size, site, s, stride, CHECKS_STRICT))
	if (M9E_UNLIKELY(!freed))
		free_carefully(p, type, size, site);
}

INLINE void
release(
    char *p, struct m9e_type *type, size_t size, m9e_site site, bool objects)
{
	struct span *s = arena_span(p);
	const bool ordinary = attention == 0 && s != NULL &&
	    s->use == SPAN_SLAB && type != NULL && type->plain &&
	    !(objects && objects_within(p, (size_t)1 << s->shift));

	if (ordinary && s->checks == CHECKS_STRICT)
		free_strictly(p, type, size, site, s);
	else if (M9E_UNLIKELY(!ordinary || s->checks != CHECKS_NONE ||
		     !free_quickly(p, type, size, site, s,
			 (size_t)1 << s->shift, CHECKS_NONE)))
		free_carefully(p, type, size, site);
}

NOINLINE void
release_with_giant(void *p, struct m9e_type *type, size_t size, m9e_site site)
{
	giant_enter();
	release(p, type, size, site, object_count != 0);
	giant_leave();
}

void
m9e_free(void *p, struct m9e_type *type, size_t size, m9e_site site)
{
	if (M9E_UNLIKELY(!HOST_ALONE || object_count != 0))
		release_with_giant(p, type, size, site);
	else
		release(p, type, size, site, false);
}
