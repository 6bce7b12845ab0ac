#include <stdlib.h>
#include <string.h>

#include "host/checker.h"
#include "host/memory.h"
#include "heap/arena.h"

/* Red zones can double a block, and a guarded one takes three pages. */
#define ARENA_PER_KMEM	 4
#define ARENA_SMALLEST	 ((size_t)16 << 30)
#define COMMIT_STEP	 ((size_t)1 << 20)
#define DISCARD_FROM	 ((size_t)32 << 20) /* a freed run this long */
#define KEPT_OVER_RESETS ((size_t)8 << 20)
#define RETIRED_MAX	 ((size_t)64 << 20)
#define RUN_LISTS	 64
#define JUST_BEFORE	 16 /* bytes */

/* A bus address is an offset in the arena, and keeps its block's alignment. */
#define BASE_ALIGNMENT ((size_t)16 << 20)

struct arena arena;

/* Free runs, by the logarithm of their length. */
static struct span_list runs[RUN_LISTS]; /* [G] */
static uint64_t runs_present;		 /* [G] a bit for each list */

static size_t
map_bytes(size_t arena_bytes)
{
	return (arena_bytes >> arena.page_shift) * sizeof(struct span *);
}

static struct span **
map_at(size_t offset)
{
	return &arena.map[offset >> arena.page_shift];
}

static unsigned
list_for(size_t length)
{
	return (unsigned)(63 - __builtin_clzl(length));
}

static void
run_add(size_t start, size_t length)
{
	const unsigned list = list_for(length);
	struct span *run = host_alloc(sizeof(*run));

	*run = (struct span){ .start = start, .length = length };
	if ((runs_present >> list & 1) == 0)
		TAILQ_INIT(&runs[list]);
	runs_present |= UINT64_C(1) << list;
	TAILQ_INSERT_HEAD(&runs[list], run, link);
	*map_at(start) = *map_at(start + length - 1) = run;
}

static void
run_remove(struct span *run)
{
	const unsigned list = list_for(run->length);

	TAILQ_REMOVE(&runs[list], run, link);
	if (TAILQ_EMPTY(&runs[list]))
		runs_present &= ~(UINT64_C(1) << list);
	*map_at(run->start) = *map_at(run->start + run->length - 1) = NULL;
	free(run);
}

/* Try a few runs of about this length, then any that is surely enough. */
static struct span *
run_find(size_t length)
{
	const unsigned list = list_for(length);
	const uint64_t longer = runs_present >> list >> 1;
	unsigned tries = 8;
	struct span *run;

	if ((runs_present >> list & 1) != 0)
		TAILQ_FOREACH(run, &runs[list], link) {
			if (run->length >= length)
				return run;
			if (--tries == 0)
				break;
		}
	if (longer == 0)
		return NULL;
	return TAILQ_FIRST(&runs[list + 1 + (unsigned)__builtin_ctzl(longer)]);
}

/* The map grows in place, since the hooks of watch.c read it without giant. */
static void
extend_reach(size_t more)
{
	const size_t had = round_up(map_bytes(arena.reach), arena.page_size);
	const size_t needed =
	    round_up(map_bytes(arena.reach + more), arena.page_size) - had;

	checker_root(arena.base + arena.reach, more);
	if (needed != 0) {
		if (!host_allow((char *)arena.map + had, needed))
			host_refused(needed);
		checker_root((char *)arena.map + had, needed);
	}
	arena.reach += more;
}

static size_t
raise_top(size_t length)
{
	const size_t start = arena.top;

	if (length > arena.size - start)
		host_refused(length);
	arena.top += length;
	if (arena.top > arena.committed) {
		const size_t more =
		    round_up(arena.top - arena.committed, COMMIT_STEP);
		char *fresh = arena.base + arena.committed;

		if (!host_allow(fresh, more))
			host_refused(more);
		checker_hide(fresh, more);
		arena.committed += more;
		if (arena.committed > arena.reach)
			extend_reach(arena.committed - arena.reach);
	}
	return start;
}

/*
 * The first page stays out of use.  If arena.base pointed to a block, Memcheck
 * would never call that block lost.
 */
static void
start_at_base(void)
{
	arena.top = arena.committed = 0;
	arena.floor = arena.page_size;
	raise_top(arena.floor);
}

void
arena_open(void)
{
	size_t map_size;

	if (arena.base != NULL)
		return;
	arena.page_size = host_page_size();
	arena.page_shift = shift_for(arena.page_size);
	arena.size = ARENA_SMALLEST;
	while (arena.size / ARENA_PER_KMEM < settings.kmem_size)
		arena.size *= 2;
	arena.base = host_reserve_aligned(&arena.size, BASE_ALIGNMENT);
	map_size = map_bytes(arena.size);
	arena.map = host_reserve(&map_size);
	if (map_size != map_bytes(arena.size))
		host_refused(map_bytes(arena.size));
	start_at_base();
}

struct span *
arena_take(size_t length, size_t blocks, enum span_use use)
{
	struct span *s, *run;
	size_t start;

	length = round_up(length, arena.page_size);
	if ((run = run_find(length)) != NULL) {
		const size_t spare = run->length - length;

		start = run->start;
		run_remove(run);
		if (spare != 0)
			run_add(start + length, spare);
	} else
		start = raise_top(length);
	s = host_alloc(sizeof(*s) + blocks * sizeof(s->blocks[0]));
	*s = (struct span){ .start = start,
		.length = length,
		.use = (uint8_t)use,
		.checks = (uint8_t)settings.checks };
	for (struct span **page = map_at(start); page < map_at(start + length);)
		*page++ = s;
	return s;
}

static void
span_free(struct span *s)
{
	char *pages = arena.base + s->start;

	if (s->use == SPAN_GUARDED && !host_allow(pages, s->length))
		host_refused(s->length);
	if (s->use == SPAN_GUARDED)
		checker_hide(pages, s->length);
	if (s->undumped)
		host_set_dumped(pages, s->length, true);
	memset(map_at(s->start), 0, map_bytes(s->length));
	free(s);
}

static struct span *
run_at(size_t offset)
{
	struct span *s = offset < arena.top ? *map_at(offset) : NULL;

	return s != NULL && s->use == SPAN_FREE ? s : NULL;
}

void
arena_give(struct span *s)
{
	size_t start = s->start, end = start + s->length;
	struct span *neighbour;

	if (s->length >= DISCARD_FROM)
		host_discard(arena.base + start, s->length);
	span_free(s);
	if ((neighbour = run_at(start - 1)) != NULL) {
		start = neighbour->start;
		run_remove(neighbour);
	}
	if ((neighbour = run_at(end)) != NULL) {
		end += neighbour->length;
		run_remove(neighbour);
	}
	run_add(start, end - start);
}

struct span *
arena_next(const struct span *after)
{
	size_t offset =
	    after != NULL ? after->start + after->length : arena.floor;
	const struct span *run = run_at(offset);

	if (run != NULL)
		offset += run->length;
	return offset < arena.top ? *map_at(offset) : NULL;
}

bool
arena_find(const void *p, struct ref *ref)
{
	struct span *s = arena_span(p);
	size_t index = 0;

	if (s == NULL || s->use == SPAN_FREE)
		return false;
	if (s->use == SPAN_SLAB && arena_offset(p) >= s->first)
		index = (arena_offset(p) - s->first) >> s->shift;
	if (index >= s->carved || s->blocks[index].allocated == NULL)
		return false;
	*ref = span_ref(s, index);
	return true;
}

bool
arena_find_near(const void *p, struct ref *ref)
{
	const bool found = arena_find(p, ref);
	struct ref next;

	if (found && (size_t)((const char *)p - ref->start) <= ref->size)
		return true;
	if (!arena_find((const void *)((uintptr_t)p + JUST_BEFORE), &next) ||
	    !block_is_live(next.block))
		return found;
	*ref = next;
	return true;
}

void
arena_each_live(void (*visit)(const struct ref *, void *), void *arg)
{
	for (struct span *s = NULL; (s = arena_next(s)) != NULL;)
		for (size_t i = 0; i < s->carved; i++)
			if (block_is_live(&s->blocks[i])) {
				const struct ref ref = span_ref(s, i);

				visit(&ref, arg);
			}
}

/*
 * Unmap the pages of the test that has ended, so that a stale pointer to them
 * faults.  Their page tables cost memory, so after RETIRED_MAX bytes the
 * addresses are used again.
 */
static void
retire_pages(void)
{
	char *const pages = arena.base + arena.floor;

	host_discard(pages, arena.top - arena.floor);
	host_forbid(pages, arena.top - arena.floor);
	arena.floor = arena.top;
	if (arena.floor > RETIRED_MAX || arena.floor > arena.size / 16)
		start_at_base();
}

void
arena_reset(bool retire)
{
	const size_t kept = arena.floor + KEPT_OVER_RESETS;

	if (arena.base == NULL)
		return;
	for (size_t offset = arena.floor; offset < arena.top;) {
		struct span *s = *map_at(offset);

		offset += s->length;
		span_free(s);
	}
	runs_present = 0;
	if (retire)
		retire_pages();
	else if (arena.top > kept)
		host_discard(arena.base + kept, arena.top - kept);
	arena.top = arena.floor;
}

bool
arena_is_retired(const void *p)
{
	const size_t offset = arena_offset(p);

	return offset < arena.reach && offset >= arena.page_size &&
	    (offset < arena.floor || offset >= arena.committed);
}
