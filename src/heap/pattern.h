/*
 * Filling and checking memory.  Under checks=strict every byte of a slot that
 * is not live data holds the dialect's poison, so red zones and freed blocks
 * are one and the same check.
 */
#ifndef HEAP_PATTERN_H
#define HEAP_PATTERN_H

#include "engine/dialect.h"
#include "host/checker.h"
#include "host/frame.h"

#define JUNK ((uint64_t)HOST_JUNK)

#define CHUNK 16 /* the alignment of every slot */

typedef uint64_t chunk __attribute__((vector_size(CHUNK), may_alias));
typedef uint64_t loose_chunk
    __attribute__((vector_size(CHUNK), may_alias, aligned(1)));

static inline uint64_t
poison(void)
{
	return m9e_dialect.poison * UINT64_C(0x100000001);
}

/* A mask of the first count bytes of a chunk, for count < CHUNK. */
static inline CHECKER_BLIND chunk
leading_bytes(size_t count)
{
	static const uint64_t ramp[4] = { UINT64_MAX, UINT64_MAX, 0, 0 };

	return *(const loose_chunk *)((const char *)ramp + CHUNK - count);
}

/* These take whole, aligned chunks, and do not mute Memcheck. */

static inline CHECKER_BLIND void
chunks_fill(char *p, size_t length, uint64_t word)
{
	const chunk fill = { word, word };

	for (size_t i = 0; i < length; i += CHUNK) {
		*(chunk *)(p + i) = fill;
		__asm__(""); /* or this would become a call to memset */
	}
}

static inline CHECKER_BLIND chunk
chunks_differ(const char *p, size_t length, uint64_t word)
{
	const chunk expected = { word, word };
	chunk difference = { 0, 0 };

	for (size_t i = 0; i < length; i += CHUNK)
		difference |= *(const chunk *)(p + i) ^ expected;
	return difference;
}

static inline bool
chunk_is_zero(chunk c)
{
	return (c[0] | c[1]) == 0;
}

/* The same two for a host that has wide vectors, and at least 256 bytes. */
void pattern_fill_wide(char *, size_t, uint64_t word);
bool pattern_is_filled_wide(const char *, size_t, uint64_t word);

/* These take any range, and checkers do not see them. */

void pattern_fill(char *, size_t, uint64_t word);

/* The first and last bytes that are not poison; false if all are. */
bool pattern_damage(
    const char *, size_t, const char **first, const char **last);

/* The aligned 32-bit word that holds a byte. */
uint32_t pattern_word(const char *);

#endif
