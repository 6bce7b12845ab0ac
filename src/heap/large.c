#include "heap/damage.h"
#include "heap/large.h"
#include "heap/pattern.h"
#include "host/memory.h"
#include "report/remark.h"
#include "host/signals.h"

#define TAIL_ZONE 16 /* at least; it runs to the end of its page */

/* Large blocks share one quarantine, of this many times the option's size. */
#define QUARANTINE_SHARES 16

/* Unmapped blocks cost only address space, and merge into few mappings. */
#define GUARDED_QUARANTINE ((size_t)256 << 20)

#define MAPPINGS_SPARED 4096 /* for libc and thread stacks */

struct quarantine {
	struct span_list spans;
	size_t bytes;
};

/* All [G]. */
static struct quarantine poisoned = { TAILQ_HEAD_INITIALIZER(poisoned.spans),
	0 };
static struct quarantine unmapped = { TAILQ_HEAD_INITIALIZER(unmapped.spans),
	0 };
static size_t guarded_spans;

static struct ref
place(struct span *s, const char *start, size_t size)
{
	struct ref ref;

	s->first = arena_offset(start);
	s->size = size;
	s->carved = 1;
	s->blocks[0] = (struct block){ 0 };
	ref = span_ref(s, 0);
	damage_arm_large(&ref);
	return ref;
}

struct ref
large_take(size_t size, size_t align)
{
	const bool strict = settings.checks == CHECKS_STRICT;
	size_t before;
	struct span *s;

	arena_open();
	before = strict ? M9E_PAGE_SIZE : 0;
	if (align < M9E_PAGE_SIZE)
		align = M9E_PAGE_SIZE;
	s = arena_take(before + (align - M9E_PAGE_SIZE) + size +
		(strict || size == 0 ? TAIL_ZONE : 0),
	    1, SPAN_LARGE);
	return place(s,
	    (const char *)round_up(
		(uintptr_t)arena.base + s->start + before, align),
	    size);
}

void
large_leave_out_of_dumps(const struct ref *ref)
{
	struct span *s = ref->span;

	s->undumped = true;
	host_set_dumped(arena.base + s->start, s->length, false);
}

/* Each guarded block splits the arena's mapping in two places. */
static bool
may_guard_more(void)
{
	static size_t limit;

	if (limit == 0)
		limit = host_mapping_limit();
	return guarded_spans * 2 + MAPPINGS_SPARED < limit &&
	    arena.top < arena.size / 2;
}

static void
quarantine_evict(struct quarantine *q)
{
	struct span *s = TAILQ_FIRST(&q->spans);

	TAILQ_REMOVE(&q->spans, s, link);
	q->bytes -= s->length;
	guarded_spans -= s->use == SPAN_GUARDED;
	damage_audit(s);
	arena_give(s);
}

static bool
give_up_guarding(void)
{
	static bool said;

	if (!said)
		remark(REMARK_LIMIT,
		    "near the host's limit on mappings (vm.max_map_count): "
		    "further blocks get red zones, not guard pages");
	said = true;
	return false;
}

bool
large_take_guarded(size_t size, size_t align, struct ref *ref)
{
	size_t page;
	struct span *s;
	char *start, *guard;

	arena_open();
	page = arena.page_size;
	while (!may_guard_more() && !TAILQ_EMPTY(&unmapped.spans))
		quarantine_evict(&unmapped);
	if (!may_guard_more())
		return give_up_guarding();
	if (align == 0)
		align = 1;
	s = arena_take(
	    page + round_up(size + align - 1, page) + page, 1, SPAN_GUARDED);
	start = arena.base + s->start;
	guard = start + s->length - page;
	if (!host_forbid(start, page) || !host_forbid(guard, page)) {
		arena_give(s);
		return give_up_guarding();
	}
	guarded_spans++;
	host_reclaim_faults();
	*ref =
	    place(s, (const char *)((uintptr_t)(guard - size) & -align), size);
	return true;
}

/* Evict the oldest to make room.  A block larger than the limit still joins. */
static void
quarantine_add(struct quarantine *q, struct span *s, size_t limit)
{
	while (!TAILQ_EMPTY(&q->spans) && q->bytes + s->length > limit)
		quarantine_evict(q);
	TAILQ_INSERT_TAIL(&q->spans, s, link);
	q->bytes += s->length;
}

void
large_put(const struct ref *ref)
{
	struct span *s = ref->span;

	if (s->use == SPAN_GUARDED) {
		host_discard(arena.base + s->start, s->length);
		host_forbid(arena.base + s->start, s->length);
		quarantine_add(&unmapped, s, GUARDED_QUARANTINE);
	} else if (s->checks == CHECKS_STRICT && settings.quarantine != 0)
		quarantine_add(
		    &poisoned, s, settings.quarantine * QUARANTINE_SHARES);
	else
		arena_give(s);
}

void
large_reset(void)
{
	TAILQ_INIT(&poisoned.spans);
	TAILQ_INIT(&unmapped.spans);
	poisoned.bytes = unmapped.bytes = guarded_spans = 0;
}
