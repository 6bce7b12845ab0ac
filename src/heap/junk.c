/*
 * Eight bytes of junk in a row are no accident, but two may be, and padding is
 * often as short.  So a short run is weighed against the chances that the data
 * had to match: the pairs of bytes that, like junk, have their top bits set.
 * Structures have few such pairs.  Random data has many, and so does a counter
 * before it reaches the junk's value.
 */
#include <string.h>

#include "heap/junk.h"
#include "heap/pattern.h"

#define WORD	     sizeof(uint64_t)
#define SITES	     256
#define SHORTEST     2
#define CERTAIN	     7 /* bytes that need no weighing */
#define PAIR_CHANCES 4 /* that one match of two bytes outweighs */
#define BYTE_SHIFT   6 /* each further byte outweighs 1 << this as many */

/* All [G].  A site that collides with another starts again. */
static struct history {
	m9e_site site;
	uint64_t chances;
} histories[SITES];
static bool any_history; /* [G] */

static unsigned char
junk_byte(size_t phase)
{
	return (unsigned char)(JUNK >> phase % WORD * 8);
}

static bool
is_high(unsigned char byte)
{
	return byte >= 0x80 && byte != 0xff;
}

/* Where in the junk a byte lies, or WORD. */
static size_t
phase_of(unsigned char byte)
{
	size_t phase = is_high(byte) ? 0 : WORD;

	while (phase < WORD && junk_byte(phase) != byte)
		phase++;
	return phase;
}

/*
 * The length of the run at p.  A copy may have moved junk off its own
 * alignment, but a short run must be where a member or its padding could be.
 */
static CHECKER_BLIND size_t
run_at(const unsigned char *p, size_t room)
{
	const size_t phase = phase_of(*p);
	const size_t shift = ((uintptr_t)p - phase) % WORD;
	size_t length = 1;

	if (phase == WORD)
		return 0;
	while (length < room && p[length] == junk_byte(phase + length))
		length++;
	if (length == SHORTEST && (shift != 0 || phase % 2 != 0))
		return 0;
	return length >= SHORTEST && (length > 3 || shift % 4 == 0) ? length :
								      0;
}

static CHECKER_BLIND uint64_t
count_chances(const unsigned char *p, size_t size)
{
	uint64_t chances = 0;

	for (size_t i = (uintptr_t)p % 2; i + 1 < size; i += 2)
		chances += is_high(p[i]) && is_high(p[i + 1]);
	return chances;
}

static struct history *
history_of(m9e_site site)
{
	struct history *h = &histories[(uintptr_t)site % SITES];

	if (h->site != site)
		*h = (struct history){ .site = site };
	any_history = true;
	return h;
}

bool
junk_find(const void *buffer, size_t size, m9e_site site, struct junk_run *run,
    bool (*excused)(const char *))
{
	const unsigned char *p = buffer;
	struct history *h = history_of(site);
	const uint64_t chances = h->chances + count_chances(p, size);
	struct junk_run first[CERTAIN + 1] = { 0 }; /* of each length */
	uint64_t matches[CERTAIN + 1] = { 0 };

	*run = (struct junk_run){ size, 0 };
	if (chances == h->chances)
		return false;
	for (size_t i = 0, length; i < size; i += length != 0 ? length : 1) {
		size_t n;

		if ((length = run_at(p + i, size - i)) == 0 ||
		    (excused != NULL && excused((const char *)p + i)))
			continue;
		n = length < CERTAIN ? length : CERTAIN;
		if (matches[n]++ == 0)
			first[n] = (struct junk_run){ i, length };
	}
	for (size_t n = SHORTEST; n <= CERTAIN; n++)
		if (matches[n] != 0 && first[n].offset < run->offset &&
		    (n == CERTAIN ||
			chances <= matches[n] * PAIR_CHANCES
				<< (n - SHORTEST) * BYTE_SHIFT))
			*run = first[n];
	if (run->length == 0)
		h->chances = chances;
	return run->length != 0;
}

CHECKER_BLIND void
junk_wipe(void *buffer, size_t size)
{
	const uintptr_t end = (uintptr_t)buffer + size;

	checker_written(buffer, size);
	for (uintptr_t at = ((uintptr_t)buffer + WORD - 1) & -WORD;
	     at + WORD <= end; at += WORD)
		if (*(uint64_t *)at == JUNK)
			*(uint64_t *)at = 0;
}

void
junk_reset(void)
{
	if (any_history)
		memset(histories, 0, sizeof(histories));
	any_history = false;
}
