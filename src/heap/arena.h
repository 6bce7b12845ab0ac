/* The mapping that all blocks are carved from.  Call with giant held. */
#ifndef HEAP_ARENA_H
#define HEAP_ARENA_H

#include "heap/span.h"

/* All [G]. */
struct arena {
	char *base;
	size_t floor;	   /* no span lies beneath */
	size_t top;	   /* no span lies beyond */
	struct span **map; /* by page; of a free run, only the ends */
	unsigned page_shift;
	size_t page_size; /* the host's */
	size_t committed;
	size_t reach; /* the most that has been committed */
	size_t size;
};

extern M9E_HOT struct arena arena;

static inline size_t
arena_offset(const void *p)
{
	return (uintptr_t)p - (uintptr_t)arena.base;
}

/* The span that holds an address, or NULL.  It may be SPAN_FREE. */
static inline struct span *
arena_span(const void *p)
{
	const size_t offset = arena_offset(p);

	return offset < arena.top ? arena.map[offset >> arena.page_shift] :
				    NULL;
}

static inline struct ref
span_ref(struct span *s, size_t index)
{
	return (struct ref){ s, &s->blocks[index],
		arena.base + s->first + (index << s->shift),
		s->use == SPAN_SLAB ? s->blocks[index].size : s->size };
}

/* Map the arena, if that is still to do. */
void arena_open(void);

/* A span of at least this length, with records for this many blocks. */
struct span *arena_take(size_t length, size_t blocks, enum span_use);
void arena_give(struct span *);

/* The spans that are in use, in order, starting from NULL. */
struct span *arena_next(const struct span *);

/* The block whose slot or pages hold an address, whether live or not. */
bool arena_find(const void *, struct ref *);

/* The same, but an address just before a live block belongs to that block. */
bool arena_find_near(const void *, struct ref *);

/* Call visit for every block that is live. */
void arena_each_live(void (*visit)(const struct ref *, void *), void *);

/* Drop every span.  If they are retired, pointers to them fault from now on. */
void arena_reset(bool retire);
bool arena_is_retired(const void *);

#endif
