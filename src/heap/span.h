/*
 * The heap's records.  They live outside the arena, where no wild write into a
 * block can reach them, and they hold offsets, not addresses, so that Memcheck
 * does not take a leaked block to be reachable.  All [G].
 */
#ifndef HEAP_SPAN_H
#define HEAP_SPAN_H

#include <bsd/sys/queue.h>

#include "engine/base.h"
#include "settings/settings.h"

enum block_state {
	BLOCK_FREE,
	BLOCK_LIVE,
	BLOCK_KEPT,   /* live, and no leak */
	BLOCK_BOOTED, /* the same, unless its module is unloaded */
	BLOCK_DUE,    /* ...as it now is */
	BLOCK_LEAKED  /* live, and reported */
};

struct block {
	m9e_site allocated; /* NULL: never used */
	m9e_site freed;
	uint16_t size; /* in a slab */
	union {
		uint16_t charge;    /* in a slab, while live */
		uint16_t next_idle; /* while on its slab's list */
	};
	uint16_t type;
	uint8_t state;
	uint8_t shift; /* its bucket's */
};

enum span_use {
	SPAN_FREE,
	SPAN_SLAB,
	SPAN_LARGE,
	SPAN_GUARDED
};

/* A run of pages: a slab of equal slots, or one large block. */
struct span {
	size_t first;	 /* offset in the arena of the first block */
	uint32_t carved; /* slots that have come into use */
	uint8_t shift;
	uint8_t use;
	uint8_t checks; /* the checks option when it was made */
	bool undumped;
	struct bucket *bucket;
	size_t start; /* offset in the arena */
	size_t length;
	TAILQ_ENTRY(span) link;
	union {
		struct { /* SPAN_SLAB */
			uint32_t slots;
			uint32_t idle;
			uint16_t first_idle;
		};
		struct { /* the others */
			size_t size;
			size_t charge;
			bool contiguous; /* from m9e_alloc_pages() */
		};
	};
	struct block blocks[];
};

TAILQ_HEAD(span_list, span);

/* One block, of either sort. */
struct ref {
	struct span *span;
	struct block *block;
	char *start;
	size_t size;
};

static inline bool
block_is_live(const struct block *b)
{
	return b->state != BLOCK_FREE;
}

static inline bool
block_is_kept(const struct block *b)
{
	return b->state == BLOCK_KEPT || b->state == BLOCK_BOOTED;
}

/* How many bytes from p on belong to this block, if it is live. */
static inline size_t
block_room(const struct ref *ref, const void *p)
{
	const size_t offset = (uintptr_t)p - (uintptr_t)ref->start;

	return block_is_live(ref->block) && offset < ref->size ?
	    ref->size - offset :
	    0;
}

/* The smallest shift with size <= 1 << shift, for size >= 2. */
static inline unsigned
shift_for(size_t size)
{
	return (unsigned)(63 ^ __builtin_clzl(size - 1)) + 1;
}

/* SIZE_MAX if it would wrap. */
static inline size_t
round_up(size_t size, size_t unit)
{
	return size > SIZE_MAX - unit ? SIZE_MAX : (size + unit - 1) & -unit;
}

#endif
