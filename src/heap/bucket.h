/*
 * Blocks of up to two pages, in power-of-two slots carved from slabs.  Call
 * these with giant held.
 *
 * A bucket keeps its free slots in a ring and hands them out from the head.
 * Under checks=strict a freed slot joins the tail, and the last "depth" slots
 * may not be taken: they are the quarantine.  Otherwise it goes back to the
 * head.  What overflows the ring returns to its slab, and an idle slab to the
 * arena.
 */
#ifndef HEAP_BUCKET_H
#define HEAP_BUCKET_H

#include "heap/arena.h"

#define SMALL_MAX      (2 * M9E_PAGE_SIZE)
#define SMALLEST_SHIFT 4
#define LARGEST_SHIFT  14

/* The least gap between two strict blocks.  Each of them checks it. */
#define RED_ZONE 16

struct slot {
	struct block *block;
	size_t offset;
};

/* All [G]. */
struct bucket {
	struct slot *ring;
	uint32_t head;
	uint32_t count;
	uint32_t quarantined; /* of which at the tail, not to be taken */
	uint32_t depth;	      /* the most that there may be of those */
	uint32_t mask;	      /* the ring holds one more than this */
	uint8_t shift;
	uint8_t checks;
	struct span_list slabs; /* with slots idle or not yet carved */
};

extern M9E_HOT struct bucket buckets[CHECKS_STRICT + 1][LARGEST_SHIFT + 1];

static inline unsigned
bucket_shift(size_t size, enum checks checks)
{
	if (checks == CHECKS_STRICT)
		return shift_for(size + RED_ZONE + (size == 0));
	return shift_for(
	    size > 1 << SMALLEST_SHIFT ? size : 1 << SMALLEST_SHIFT);
}

static inline bool
bucket_ready(const struct bucket *b)
{
	return b->count > b->quarantined;
}

static inline bool
bucket_full(const struct bucket *b)
{
	return b->count > b->mask;
}

static inline const struct slot *
bucket_head(const struct bucket *b)
{
	return &b->ring[b->head];
}

static inline void
bucket_pop(struct bucket *b)
{
	b->head = (b->head + 1) & b->mask;
	b->count--;
}

static inline void
bucket_push_head(struct bucket *b, struct slot slot)
{
	b->head = (b->head - 1) & b->mask;
	b->ring[b->head] = slot;
	b->count++;
}

static inline void
bucket_push_tail(struct bucket *b, struct slot slot)
{
	b->ring[(b->head + b->count++) & b->mask] = slot;
	b->quarantined += b->quarantined < b->depth;
}

/* The bucket for a request, ready, with a head slot that has been checked. */
struct bucket *bucket_prepare(size_t size, size_t align, m9e_site);

/* Take back a slot whose block has been marked free. */
void bucket_put(const struct ref *);

void buckets_configure(void);
void buckets_reset(void);

#endif
