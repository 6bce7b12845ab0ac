/* The build gives this file alone the flags for 32-byte vectors. */
#define SLOT_STEP 32

#include "heap/quick.h"

void *
alloc_wide(struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	return alloc_strictly(type, size, how, site);
}

void
free_wide(
    char *p, struct m9e_type *type, size_t size, m9e_site site, struct span *s)
{
	free_strictly(p, type, size, site, s);
}

void *
alloc_wide_as_kernel(
    struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	return alloc_as_kernel(type, size, how, site);
}

void
free_wide_as_kernel(
    char *p, struct m9e_type *type, size_t size, m9e_site site, struct span *s)
{
	free_as_kernel(p, type, size, site, s);
}

typedef uint64_t loose_step
    __attribute__((vector_size(SLOT_STEP), may_alias, aligned(CHUNK)));

#define STRIP ((size_t)8 * SLOT_STEP)

/* Each strip but the first and the last is aligned; those two overlap them. */
#define FOREACH_STRIP(strip, p, length, statement)                        \
	do {                                                              \
		const uintptr_t last = (uintptr_t)(p) + (length)-STRIP;   \
		for (uintptr_t strip = (uintptr_t)(p);;) {                \
			UNROLLED                                          \
			for (size_t i = 0; i < STRIP; i += SLOT_STEP)     \
				statement;                                \
			if (strip == last)                                \
				break;                                    \
			strip = (strip + STRIP) & -(uintptr_t)CACHE_LINE; \
			strip = strip < last ? strip : last;              \
		}                                                         \
	} while (0)

CHECKER_BLIND void
pattern_fill_wide(char *p, size_t length, uint64_t word)
{
	const step fill = (step){ 0 } + word;

	FOREACH_STRIP(strip, p, length, AT(loose_step, strip, i) = fill);
}

CHECKER_BLIND bool
pattern_is_filled_wide(const char *p, size_t length, uint64_t word)
{
	step difference = { 0 };

	FOREACH_STRIP(strip, p, length,
	    difference |= AT(const loose_step, strip, i) ^ word);
	return chunk_is_zero(fold(difference));
}
