#include <string.h>

#include "heap/bucket.h"
#include "heap/damage.h"
#include "heap/pattern.h"
#include "host/memory.h"
#include "report/finding.h"

#define SLAB_BYTES     ((size_t)64 << 10)
#define SLAB_SLOTS     32 /* at least */
#define REFILL_BYTES   ((size_t)1 << 10)
#define RING_SLACK     64
#define RING_SMALLEST  (2 * RING_SLACK)
#define SMALLEST_DEPTH 32

struct bucket buckets[CHECKS_STRICT + 1][LARGEST_SHIFT + 1];

static uint32_t
depth_for(enum checks checks, unsigned shift)
{
	const size_t slots = settings.quarantine >> shift;

	if (checks != CHECKS_STRICT || settings.quarantine == 0)
		return 0;
	return slots > SMALLEST_DEPTH ? (uint32_t)slots : SMALLEST_DEPTH;
}

static void
bucket_open(struct bucket *b, enum checks checks, unsigned shift)
{
	if (b->shift == 0)
		TAILQ_INIT(&b->slabs);
	b->shift = (uint8_t)shift;
	b->checks = (uint8_t)checks;
	b->depth = depth_for(checks, shift);
	b->mask = RING_SMALLEST - 1;
	b->head = b->quarantined = 0;
	b->ring = host_grow(b->ring, RING_SMALLEST, sizeof(b->ring[0]));
}

/* A ring grows with its quarantine, so that a short test touches little. */
static void
ring_double(struct bucket *b)
{
	const uint32_t size = b->mask + 1;

	b->ring = host_grow(b->ring, (size_t)size * 2, sizeof(b->ring[0]));
	/* Move the entries that had wrapped around to just past the old end. */
	memcpy(b->ring + size, b->ring, b->head * sizeof(b->ring[0]));
	b->mask = size * 2 - 1;
}

static M9E_COLD _Noreturn void
corrupt(enum m9e_cause cause, const char *sentence, m9e_site site)
{
	const struct m9e_trouble t = { .cause = cause };
	struct m9e_report r = { .kind = M9_CORRUPT_HEAP,
		.fatal = true,
		.site = site,
		.verb = "noticed" };

	m9e_sentence(&r, "%s", sentence);
	report_trouble(&t, &r);
	__builtin_unreachable();
}

static struct span *
slab_new(struct bucket *b)
{
	const size_t stride = (size_t)1 << b->shift;
	size_t length = stride * SLAB_SLOTS, pad = 0;
	struct span *s;

	arena_open();
	length = round_up(
	    length > SLAB_BYTES ? length : SLAB_BYTES, arena.page_size);
	s = arena_take(length, length >> b->shift, SPAN_SLAB);
	if (b->checks == CHECKS_STRICT) {
		/* The first slot needs a red zone before it, too. */
		pad = stride < M9E_PAGE_SIZE ? stride : M9E_PAGE_SIZE;
		pattern_fill(arena.base + s->start, pad, poison());
	}
	s->bucket = b;
	s->shift = b->shift;
	s->first = s->start + pad;
	s->slots = (uint32_t)((length - pad) >> b->shift);
	s->idle = 0;
	TAILQ_INSERT_HEAD(&b->slabs, s, link);
	return s;
}

static bool
slab_exhausted(const struct span *s)
{
	return s->idle == 0 && s->carved == s->slots;
}

/* Slots are carved as needed, so a short test touches little of a slab. */
static struct slot
slab_take(struct bucket *b, struct span *s, m9e_site site)
{
	struct ref ref;

	if (slab_exhausted(s) || (s->idle != 0 && s->first_idle >= s->carved))
		corrupt(M9E_LOST_DATA,
		    "a page that should have a free block has none", site);
	if (s->idle != 0) {
		ref = span_ref(s, s->first_idle);
		s->first_idle = ref.block->next_idle;
		s->idle--;
	} else {
		s->blocks[s->carved] = (struct block){ .shift = s->shift };
		ref = span_ref(s, s->carved++);
		pattern_fill(ref.start, damage_poisoned_length(&ref), poison());
	}
	if (slab_exhausted(s))
		TAILQ_REMOVE(&b->slabs, s, link);
	return (struct slot){ ref.block, arena_offset(ref.start) };
}

static void
slab_give(struct bucket *b, struct slot slot)
{
	struct span *s = arena_span(arena.base + slot.offset);

	if (slab_exhausted(s))
		TAILQ_INSERT_HEAD(&b->slabs, s, link);
	slot.block->next_idle = s->first_idle;
	s->first_idle = (uint16_t)(slot.block - s->blocks);
	if (++s->idle == s->carved) {
		damage_audit(s);
		TAILQ_REMOVE(&b->slabs, s, link);
		arena_give(s);
	}
}

static void
bucket_refill(struct bucket *b, m9e_site site)
{
	const size_t wanted = REFILL_BYTES >> b->shift;
	struct slot fresh[REFILL_BYTES >> SMALLEST_SHIFT];
	size_t count = 0;

	if (b->count + wanted >= b->mask)
		ring_double(b);
	do {
		struct span *s = TAILQ_FIRST(&b->slabs);

		fresh[count++] =
		    slab_take(b, s != NULL ? s : slab_new(b), site);
	} while (count < wanted);
	while (count != 0)
		bucket_push_head(b, fresh[--count]);
}

struct bucket *
bucket_prepare(size_t size, size_t align, m9e_site site)
{
	unsigned shift = bucket_shift(size, settings.checks);
	const struct slot *slot;
	struct bucket *b;
	struct span *s;
	struct ref ref;

	while ((size_t)1 << shift < align)
		shift++;
	b = &buckets[settings.checks][shift];
	if (b->ring == NULL)
		bucket_open(b, settings.checks, shift);
	if (!bucket_ready(b))
		bucket_refill(b, site);
	slot = bucket_head(b);
	s = arena_span(arena.base + slot->offset);
	if (s == NULL || s->bucket != b || slot->block->shift != shift)
		corrupt(M9E_WRONG_BUCKET,
		    "a free list holds a block of another size", site);
	if (block_is_live(slot->block))
		corrupt(M9E_LOST_DATA,
		    "a free list holds a block that is in use", site);
	ref = span_ref(s, (size_t)(slot->block - s->blocks));
	damage_check(&ref, "reused", site);
	return b;
}

static void
bucket_drain(struct bucket *b, uint32_t count)
{
	while (count-- != 0) {
		const struct slot slot = *bucket_head(b);

		bucket_pop(b);
		slab_give(b, slot);
	}
}

void
bucket_put(const struct ref *ref)
{
	const struct slot slot = { ref->block, arena_offset(ref->start) };
	struct bucket *b = ref->span->bucket;

	if (bucket_full(b) && b->count < b->depth + RING_SMALLEST)
		ring_double(b);
	else if (bucket_full(b))
		bucket_drain(b, RING_SLACK);
	if (b->checks == CHECKS_STRICT)
		bucket_push_tail(b, slot);
	else
		bucket_push_head(b, slot);
}

void
buckets_configure(void)
{
	for (unsigned shift = 0; shift <= LARGEST_SHIFT; shift++) {
		struct bucket *b = &buckets[CHECKS_STRICT][shift];

		if (b->ring != NULL &&
		    b->depth != depth_for(CHECKS_STRICT, shift)) {
			bucket_drain(b, b->count);
			bucket_open(b, CHECKS_STRICT, shift);
		}
	}
}

void
buckets_reset(void)
{
	for (size_t checks = 0; checks < M9E_COUNT(buckets); checks++)
		for (unsigned shift = 0; shift <= LARGEST_SHIFT; shift++) {
			struct bucket *b = &buckets[checks][shift];

			b->count = b->quarantined = 0;
			TAILQ_INIT(&b->slabs);
		}
}
