/*
 * The bodies of the common malloc and free.  They change nothing unless they
 * succeed.  Those that check are compiled once for each width of vector.
 */
#ifndef HEAP_QUICK_H
#define HEAP_QUICK_H

#include <string.h>

#include "heap/careful.h"
#include "heap/slot.h"

#define INLINE static inline __attribute__((always_inline))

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
	} else if (checks == CHECKS_KERNEL) {
		const uint64_t word = (how & M9_ZERO) != 0 ? 0 : JUNK;
		bool intact;

		WITH_STRIDE(
		    shift, intact = slot_fill_as_kernel(p, stride, word))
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
	if (checks == CHECKS_KERNEL)
		slot_poison_as_kernel(p, stride);
	if (checks != CHECKS_STRICT)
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

INLINE void *
alloc_strictly(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	void *p = alloc_quickly(type, size, how, site, CHECKS_STRICT);

	return p != NULL ? p : alloc_carefully(type, size, 0, how, site);
}

INLINE void
free_strictly(
    char *p, struct m9e_type *type, size_t size, m9e_site site, struct span *s)
{
	bool freed;

	WITH_STRIDE(s->shift,
	    freed = free_quickly(p, type, size, site, s, stride, CHECKS_STRICT))
	if (M9E_UNLIKELY(!freed))
		free_carefully(p, type, size, site);
}

INLINE void *
alloc_as_kernel(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	void *p = alloc_quickly(type, size, how, site, CHECKS_KERNEL);

	return p != NULL ? p : alloc_carefully(type, size, 0, how, site);
}

INLINE void
free_as_kernel(
    char *p, struct m9e_type *type, size_t size, m9e_site site, struct span *s)
{
	if (M9E_UNLIKELY(!free_quickly(
		p, type, size, site, s, (size_t)1 << s->shift, CHECKS_KERNEL)))
		free_carefully(p, type, size, site);
}

/* The four functions above, compiled for 32-byte vectors. */
void *alloc_wide(struct m9e_type *, size_t, unsigned how, m9e_site);
void free_wide(char *, struct m9e_type *, size_t, m9e_site, struct span *);
void *alloc_wide_as_kernel(struct m9e_type *, size_t, unsigned how, m9e_site);
void free_wide_as_kernel(
    char *, struct m9e_type *, size_t, m9e_site, struct span *);

#endif
