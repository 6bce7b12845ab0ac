/*
 * The fills and checks of one strict slot, for the quick path.
 *
 * A loop that stops at the block's size mispredicts its last turn, and there
 * would be four such loops for each block.  These cover the whole slot, whose
 * size is a constant to the caller, so they unroll, and masks do the rest.
 */
#ifndef HEAP_SLOT_H
#define HEAP_SLOT_H

#include "heap/bucket.h"
#include "heap/pattern.h"

#define CACHE_LINE   64
#define PREFETCH_MAX 1024

#define SLOT_INLINE static inline __attribute__((always_inline)) CHECKER_BLIND
#define UNROLLED    _Pragma("GCC unroll 64")

/* A block fills more than this of its slot, or it would be in a smaller one. */
#define SURELY_DATA(stride) ((stride) / 2 - CHUNK)

SLOT_INLINE chunk *
chunk_at(char *p, size_t offset)
{
	return (chunk *)(p + offset);
}

/* All ones if the chunk at this offset lies wholly in a block of this size. */
SLOT_INLINE chunk
is_data(size_t offset, size_t size)
{
	typedef int32_t lanes __attribute__((vector_size(CHUNK)));
	const lanes sizes = (lanes){ 0 } + (int32_t)size;

	return (chunk)(sizes >= (int32_t)(offset + CHUNK));
}

/* Check a free slot and fill its block.  False, and no change, on damage. */
SLOT_INLINE bool
slot_fill(char *p, size_t size, size_t stride, uint64_t word)
{
	const chunk free = { poison(), poison() }, change = free ^ word;
	chunk difference = { 0, 0 };

	UNROLLED
	for (size_t i = 0; i < stride; i += CHUNK)
		difference |= *chunk_at(p, i) ^ free;
	if (!chunk_is_zero(difference))
		return false;
	UNROLLED
	for (size_t i = 0; i < SURELY_DATA(stride); i += CHUNK)
		*chunk_at(p, i) = free ^ change;
	UNROLLED
	for (size_t i = SURELY_DATA(stride); i < stride - CHUNK; i += CHUNK)
		*chunk_at(p, i) = free ^ (change & is_data(i, size));
	*chunk_at(p, size & -(size_t)CHUNK) =
	    free ^ (change & leading_bytes(size % CHUNK));
	return true;
}

/* Check a block's red zones and poison it.  False, and no change, on damage. */
SLOT_INLINE bool
slot_poison(char *p, size_t size, size_t stride)
{
	const chunk free = { poison(), poison() };
	chunk difference = (*chunk_at(p - RED_ZONE, 0) ^ free) |
	    ((*chunk_at(p, size & -(size_t)CHUNK) ^ free) &
		~leading_bytes(size % CHUNK));

	UNROLLED
	for (size_t i = stride / 2; i < stride; i += CHUNK)
		difference |=
		    (*chunk_at(p, i) ^ free) & ~is_data(i - CHUNK, size);
	if (!chunk_is_zero(difference))
		return false;
	UNROLLED
	for (size_t i = 0; i < stride - CHUNK; i += CHUNK)
		*chunk_at(p, i) = free;
	return true;
}

/* Slots go cold, in use or in quarantine; fetch one while we work. */
SLOT_INLINE void
slot_prefetch(const char *p, size_t stride)
{
	const size_t length = stride < PREFETCH_MAX ? stride : PREFETCH_MAX;

	UNROLLED
	for (size_t i = 0; i < length; i += CACHE_LINE)
		__builtin_prefetch(p + i, 1);
}

#endif
