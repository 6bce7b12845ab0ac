#include "heap/pattern.h"
#include "host/process.h"

/* From this length on, wide vectors repay the call. */
#define LONG_RUN 512

static CHECKER_BLIND void
run_fill(char *p, size_t length, uint64_t word)
{
	if (length >= LONG_RUN && host_has_wide_vectors)
		pattern_fill_wide(p, length, word);
	else
		chunks_fill(p, length, word);
}

static CHECKER_BLIND bool
run_is_filled(const char *p, size_t length, uint64_t word)
{
	if (length >= LONG_RUN && host_has_wide_vectors)
		return pattern_is_filled_wide(p, length, word);
	return chunk_is_zero(chunks_differ(p, length, word));
}

/* Both patterns repeat every eight bytes, counted from address zero. */
static char
byte_of(uint64_t word, const char *p)
{
	return (char)(word >> ((uintptr_t)p & 7) * 8);
}

CHECKER_BLIND void
pattern_fill(char *p, size_t length, uint64_t word)
{
	const char *end = p + length;

	checker_mute(true);
	for (; p < end && (uintptr_t)p % CHUNK != 0; p++)
		*p = byte_of(word, p);
	length = (size_t)(end - p) & -(size_t)CHUNK;
	run_fill(p, length, word);
	for (p += length; p < end; p++)
		*p = byte_of(word, p);
	checker_mute(false);
}

CHECKER_BLIND bool
pattern_damage(
    const char *p, size_t length, const char **first, const char **last)
{
	const uint64_t word = poison();
	const char *end = p + length;

	checker_mute(true);
	while (p < end && (uintptr_t)p % CHUNK != 0 && *p == byte_of(word, p))
		p++;
	length = (size_t)(end - p) & -(size_t)CHUNK;
	if ((uintptr_t)p % CHUNK == 0 && run_is_filled(p, length, word))
		p += length;
	while (p < end && *p == byte_of(word, p))
		p++;
	while (p < end && end[-1] == byte_of(word, end - 1))
		end--;
	checker_mute(false);
	*first = p;
	*last = end - 1;
	return p < end;
}

CHECKER_BLIND uint32_t
pattern_word(const char *p)
{
	uint32_t word;

	checker_mute(true);
	word = *(const volatile uint32_t *)(p - (uintptr_t)p % sizeof(word));
	checker_mute(false);
	return word;
}
