/*
 * The fills and checks of one strict slot, for the quick path.
 *
 * A loop that stops at the block's size mispredicts its last turn, and there
 * would be four such loops for each block.  These cover the whole slot, whose
 * size is a constant to the caller, so they unroll; steps beyond their range
 * are aimed at a place where they do no harm.
 */
#ifndef HEAP_SLOT_H
#define HEAP_SLOT_H

#include "heap/bucket.h"
#include "heap/pattern.h"

#define CACHE_LINE 64

#define SLOT_INLINE static inline __attribute__((always_inline)) CHECKER_BLIND
#define UNROLLED    _Pragma("GCC unroll 64")

/* A block fills more than this of its slot, or it would be in a smaller one. */
#define SURELY_DATA(stride) ((stride) / 2 - CHUNK)

SLOT_INLINE chunk *
chunk_at(char *p, size_t offset)
{
	return (chunk *)(p + offset);
}

/* Check a free slot and fill its block.  False, and no change, on damage. */
SLOT_INLINE bool
slot_fill(char *p, size_t size, size_t stride, uint64_t word)
{
	const chunk fill = { word, word }, free = { poison(), poison() };
	const size_t whole = size & -(size_t)CHUNK;
	const chunk data = leading_bytes(size - whole);
	chunk difference = { 0, 0 };

	UNROLLED
	for (size_t i = 0; i < stride; i += CHUNK)
		difference |= *chunk_at(p, i) ^ free;
	if (!chunk_is_zero(difference))
		return false;
	UNROLLED
	for (size_t i = 0; i < stride - CHUNK; i += CHUNK)
		*chunk_at(p, i < SURELY_DATA(stride) || i < whole ? i : whole) =
		    fill;
	*chunk_at(p, whole) = (data & fill) | (~data & free);
	return true;
}

/* Check a block's red zones and poison it.  False, and no change, on damage. */
SLOT_INLINE bool
slot_poison(char *p, size_t size, size_t stride)
{
	const chunk free = { poison(), poison() };
	const size_t whole = size & -(size_t)CHUNK;
	chunk difference =
	    ((*chunk_at(p, whole) ^ free) & ~leading_bytes(size - whole)) |
	    (*chunk_at(p - RED_ZONE, 0) ^ free);

	UNROLLED
	for (size_t i = stride / 2; i < stride; i += CHUNK)
		difference |=
		    *chunk_at(p - RED_ZONE, i > whole ? i + RED_ZONE : 0) ^
		    free;
	if (!chunk_is_zero(difference))
		return false;
	UNROLLED
	for (size_t i = 0; i < stride - CHUNK; i += CHUNK)
		*chunk_at(p, i) = free;
	return true;
}

/* A slot has gone cold in quarantine, but we know which one is next. */
SLOT_INLINE void
slot_prefetch(const struct slot *next, size_t stride)
{
	__builtin_prefetch(next->block, 1);
	UNROLLED
	for (size_t i = 0; i < stride && i < 16 * CACHE_LINE; i += CACHE_LINE)
		__builtin_prefetch(arena.base + next->offset + i, 1);
}

#endif
