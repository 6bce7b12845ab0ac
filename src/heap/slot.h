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

/* The bytes that one instruction covers. */
#ifndef SLOT_STEP
#define SLOT_STEP CHUNK
#endif

typedef uint64_t step __attribute__((vector_size(SLOT_STEP), may_alias));

/* A block fills more than this of its slot, or it would be in a smaller one. */
#define SURELY_DATA(stride) (((stride) / 2 - CHUNK) & -(size_t)SLOT_STEP)

#define AT(type, p, offset) (*(type *)((p) + (offset)))

/* All ones for each chunk from this offset on that lies wholly in the block. */
SLOT_INLINE step
is_data(size_t offset, size_t size)
{
	typedef int32_t lanes __attribute__((vector_size(SLOT_STEP)));
	static const int32_t ends[]
	    __attribute__((aligned(SLOT_STEP))) = { CHUNK, CHUNK, CHUNK, CHUNK,
		    2 * CHUNK, 2 * CHUNK, 2 * CHUNK, 2 * CHUNK };
	const lanes sizes = (lanes){ 0 } + (int32_t)size;

	return (step)(sizes > AT(const lanes, ends, 0) + (int32_t)offset - 1);
}

SLOT_INLINE chunk
fold(step s)
{
	const size_t last = SLOT_STEP / sizeof(s[0]) - 1;

	return (chunk){ s[0], s[1] } | (chunk){ s[last - 1], s[last] };
}

/* Check a free slot and fill its block.  False, and no change, on damage. */
SLOT_INLINE bool
slot_fill(char *p, size_t size, size_t stride, uint64_t word)
{
	const uint64_t flip = poison() ^ word;
	const step free = (step){ 0 } + poison();
	step difference = { 0 };

	UNROLLED
	for (size_t i = 0; i < stride; i += SLOT_STEP)
		difference |= AT(step, p, i) ^ free;
	if (!chunk_is_zero(fold(difference)))
		return false;
	UNROLLED
	for (size_t i = 0; i < SURELY_DATA(stride); i += SLOT_STEP)
		AT(step, p, i) = free ^ flip;
	UNROLLED
	for (size_t i = SURELY_DATA(stride); i < stride; i += SLOT_STEP)
		AT(step, p, i) = free ^ (flip & is_data(i, size));
	AT(chunk, p, size & -(size_t)CHUNK) =
	    poison() ^ (flip & leading_bytes(size % CHUNK));
	return true;
}

/* Check a block's red zones and poison it.  False, and no change, on damage. */
SLOT_INLINE bool
slot_poison(char *p, size_t size, size_t stride)
{
	const step free = (step){ 0 } + poison();
	const chunk edges = (AT(chunk, p, -RED_ZONE) ^ poison()) |
	    ((AT(chunk, p, size & -(size_t)CHUNK) ^ poison()) &
		~leading_bytes(size % CHUNK));
	step difference = { 0 };

	UNROLLED
	for (size_t i = stride / 2 & -(size_t)SLOT_STEP; i < stride;
	     i += SLOT_STEP)
		difference |=
		    (AT(step, p, i) ^ free) & ~is_data(i - CHUNK, size);
	if (!chunk_is_zero(edges | fold(difference)))
		return false;
	UNROLLED
	for (size_t i = 0; i < stride; i += SLOT_STEP)
		AT(step, p, i) = free;
	return true;
}

/*
 * Under checks=kernel a slot has no red zone, and only its start is poisoned.
 * Its slack is the caller's to use, so the whole slot is filled.
 */
SLOT_INLINE size_t
kernel_poisoned(size_t stride)
{
	return m9e_dialect.poison_span < stride ? m9e_dialect.poison_span :
						  stride;
}

SLOT_INLINE bool
slot_fill_as_kernel(char *p, size_t stride, uint64_t word)
{
	const size_t poisoned = kernel_poisoned(stride);
	const step fill = (step){ 0 } + word;
	step difference = { 0 };

	if (stride < SLOT_STEP) {
		if (!chunk_is_zero(chunks_differ(p, stride, poison())))
			return false;
		chunks_fill(p, stride, word);
		return true;
	}
	UNROLLED
	for (size_t i = 0; i < stride; i += SLOT_STEP)
		if (i < poisoned)
			difference |= AT(step, p, i) ^ poison();
		else
			break;
	if (!chunk_is_zero(fold(difference)))
		return false;
	UNROLLED
	for (size_t i = 0; i < stride; i += SLOT_STEP)
		AT(step, p, i) = fill;
	return true;
}

SLOT_INLINE void
slot_poison_as_kernel(char *p, size_t stride)
{
	const size_t poisoned = kernel_poisoned(stride);

	if (stride < SLOT_STEP) {
		chunks_fill(p, stride, poison());
		return;
	}
	UNROLLED
	for (size_t i = 0; i < stride; i += SLOT_STEP)
		if (i < poisoned)
			AT(step, p, i) = (step){ 0 } + poison();
		else
			break;
}

/* A slot has usually left the cache by the time that it is freed or reused. */
SLOT_INLINE void
slot_prefetch(const char *p, size_t stride)
{
	const size_t length = stride < PREFETCH_MAX ? stride : PREFETCH_MAX;

	UNROLLED
	for (size_t i = 0; i < length; i += CACHE_LINE)
		__builtin_prefetch(p + i, 1);
}

#endif
