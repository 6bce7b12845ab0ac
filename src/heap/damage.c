#include <stdio.h>
#include <string.h>

#include "heap/bucket.h"
#include "heap/damage.h"
#include "heap/pattern.h"
#include "heap/type.h"
#include "report/finding.h"

#define LARGE_FRONT_ZONE 256

/* An access this far past a block may have nothing to do with it. */
#define FAR_OFF (4 * M9E_PAGE_SIZE)

/* A few bytes that happen to equal the poison do not break a run of damage. */
#define COINCIDENCE 4

struct range {
	char *start;
	char *end;
};

struct damage {
	const char *first;
	const char *last;
};

/* Where the damage was noticed; no site means an audit. */
struct occasion {
	const char *verb;
	m9e_site site;
	const struct block *subject; /* what the verb was done to */
	m9e_site neighbour;	     /* of another block that may be to blame */
};

void
report_block(struct m9e_report *r, const struct ref *ref)
{
	r->type = types[ref->block->type]->name;
	r->size = ref->size;
	r->address = ref->start;
	r->allocated = ref->block->allocated;
	r->freed = block_is_live(ref->block) ? NULL : ref->block->freed;
}

/* Eight, eleven and eighteen begin with a vowel. */
static const char *
article_for(size_t number)
{
	while (number >= 1000)
		number /= 1000;
	return number == 8 || number == 11 || number == 18 ||
		number / 10 == 8 || number / 100 == 8 ?
	    "an" :
	    "a";
}

struct noun
block_noun(const struct ref *ref)
{
	const struct m9e_type_spec *spec = &types[ref->block->type]->spec;
	struct noun n;

	if (spec->family != M9E_RESOURCE)
		snprintf(n.text, sizeof(n.text), "a block of %zu byte%s",
		    BYTES(ref->size));
	else if (strstr(spec->name, "memory") != NULL)
		snprintf(n.text, sizeof(n.text), "%s of %zu byte%s", spec->name,
		    BYTES(ref->size));
	else
		snprintf(n.text, sizeof(n.text), "%s %zu-byte %s",
		    article_for(ref->size), ref->size, spec->name);
	return n;
}

const char *
block_ending(const struct ref *ref)
{
	const char *released = types[ref->block->type]->spec.released;

	return released != NULL ? released : "freed";
}

static void
describe(struct m9e_report *r, const struct ref *ref, const char *at,
    const char *access)
{
	const size_t before = (size_t)(ref->start - at);
	const size_t offset = (size_t)(at - ref->start);
	const struct noun noun = block_noun(ref);

	report_block(r, ref);
	if (!block_is_live(ref->block)) {
		r->kind = M9_USE_AFTER_FREE;
		m9e_sentence(r, "%s was %s at offset %td after it was %s",
		    noun.text, access, at - ref->start, block_ending(ref));
	} else if (at < ref->start) {
		r->kind = M9_UNDERFLOW;
		m9e_sentence(r, "%s was %s %zu byte%s before its start",
		    noun.text, access, BYTES(before));
	} else {
		r->kind = M9_OVERFLOW;
		m9e_sentence(r, "%s was %s past its end, at offset %zu%s",
		    noun.text, access, offset,
		    offset - ref->size > FAR_OFF ?
			", or a wild pointer led there" :
			"");
	}
}

static size_t
length_of(struct range range)
{
	return (size_t)(range.end - range.start);
}

static bool
find_damage(struct range range, struct damage *w)
{
	return pattern_damage(
	    range.start, length_of(range), &w->first, &w->last);
}

static void
restore_poison(struct range range)
{
	pattern_fill(range.start, length_of(range), poison());
}

static void
raise_damage(
    const struct ref *ref, const char *at, uint32_t found, struct occasion when)
{
	const struct m9e_type *type = types[ref->block->type];
	const struct m9e_trouble t = { .cause = block_is_live(ref->block) ?
		    M9E_WROTE_OUTSIDE :
		    M9E_WROTE_FREED,
		.op = "free",
		.address = ref->start,
		.type = &type->spec,
		.size = ref->size,
		.charge = type_charge(type, ref->size),
		.offset = (size_t)(at - ref->start),
		.found = found,
		.expected = m9e_dialect.poison };
	struct m9e_report r = { .site = when.site,
		.verb = ref->block == when.subject ? when.verb : "noticed" };

	describe(&r, ref, at, "written");
	m9e_note(&r, "neighbour", when.neighbour);
	if (type->spec.family != M9E_RESOURCE)
		m9e_dialect.diagnose(&t, &r);
	if (when.site != NULL)
		m9e_raise(&r);
	else
		report_post_mortem(&r);
}

size_t
damage_poisoned_length(const struct ref *ref)
{
	const size_t stride = (size_t)1 << ref->span->shift;

	if (ref->span->use != SPAN_SLAB)
		return ref->span->use == SPAN_LARGE &&
			ref->span->checks == CHECKS_STRICT ?
		    ref->size :
		    0;
	if (ref->span->checks == CHECKS_NONE)
		return 0;
	if (ref->span->checks == CHECKS_KERNEL &&
	    m9e_dialect.poison_span < stride)
		return m9e_dialect.poison_span;
	return stride;
}

/*
 * Slabs.  Slot -1 is the padding before the first.
 */

static bool
slot_used(const struct span *s, ptrdiff_t i)
{
	return i >= 0 && i < (ptrdiff_t)s->carved &&
	    s->blocks[i].allocated != NULL;
}

static bool
slot_live(const struct span *s, ptrdiff_t i)
{
	return slot_used(s, i) && block_is_live(&s->blocks[i]);
}

/* The bytes of a slot that should be poison. */
static struct range
slot_poison(struct span *s, ptrdiff_t i)
{
	struct ref ref;

	if (i < 0)
		return (struct range){ arena.base + s->start,
			arena.base + s->first };
	ref = span_ref(s, (size_t)i);
	return (struct range){ ref.start + (slot_live(s, i) ? ref.size : 0),
		ref.start + damage_poisoned_length(&ref) };
}

/* Blame damage in slot i on the nearest block; false if there is none. */
static bool
slot_victim(struct span *s, ptrdiff_t i, struct damage w, struct ref *victim)
{
	const char *end = slot_poison(s, i).end;
	ptrdiff_t blamed = i;

	while (blamed >= 0 && !slot_used(s, blamed))
		blamed--;
	if (blamed >= 0)
		*victim = span_ref(s, (size_t)blamed);
	if (blamed < 0 && !slot_used(s, i + 1))
		return false;
	if (blamed < 0 ||
	    (slot_live(s, i + 1) && s->checks == CHECKS_STRICT &&
		end - 1 - w.last < w.first - (victim->start + victim->size)))
		*victim = span_ref(s, (size_t)(i + 1));
	return true;
}

/*
 * Damage in the middle of the gap between two live blocks may have come from
 * either.  Return where the one that was not blamed was allocated.
 */
static m9e_site
slot_other_suspect(
    struct span *s, ptrdiff_t i, struct damage w, const struct ref *victim)
{
	const struct range gap = slot_poison(s, i);

	if (!slot_live(s, i) || !slot_live(s, i + 1) || w.first == gap.start ||
	    w.last + 1 == gap.end)
		return NULL;
	return s->blocks[victim->block == &s->blocks[i] ? i + 1 : i].allocated;
}

/* Does damage reach the end of slot i, and go on in the poison of the next? */
static bool
runs_on(struct span *s, ptrdiff_t i)
{
	char *const end = slot_poison(s, i).end;
	struct damage w;
	char *next;

	if (s->checks != CHECKS_STRICT || i + 1 >= (ptrdiff_t)s->carved)
		return false;
	next = slot_poison(s, i + 1).start;
	return find_damage((struct range){ end - COINCIDENCE, end }, &w) &&
	    find_damage((struct range){ next, next + COINCIDENCE }, &w);
}

/*
 * One long overflow crosses many slots.  Find the slot where it began, and
 * restore the poison in all of them, so that it is reported once.
 */
static void
slot_report(struct span *s, ptrdiff_t i, struct occasion when)
{
	struct ref victim;
	struct damage w;
	uint32_t found;
	bool blamed, more;

	while (i > 0 && runs_on(s, i - 1))
		i--;
	find_damage(slot_poison(s, i), &w);
	blamed = slot_victim(s, i, w, &victim);
	if (blamed)
		when.neighbour = slot_other_suspect(s, i, w, &victim);
	found = pattern_word(w.first);
	do {
		more = runs_on(s, i);
		restore_poison(slot_poison(s, i++));
	} while (more);
	if (blamed)
		raise_damage(&victim, w.first, found, when);
}

static void
slot_check(struct span *s, ptrdiff_t i, struct occasion when)
{
	struct damage w;

	while (find_damage(slot_poison(s, i), &w))
		slot_report(s, i, when);
}

/*
 * Large and guarded blocks
 */

static struct range
large_pages(const struct span *s)
{
	const size_t guard = s->use == SPAN_GUARDED ? arena.page_size : 0;

	return (struct range){ arena.base + s->start + guard,
		arena.base + s->start + s->length - guard };
}

static struct range
large_front(const struct ref *ref)
{
	char *const lowest = large_pages(ref->span).start;

	return (struct range){ ref->start - lowest > LARGE_FRONT_ZONE ?
		    ref->start - LARGE_FRONT_ZONE :
		    lowest,
		ref->start };
}

static struct range
large_tail(const struct ref *ref)
{
	char *const end = ref->start + ref->size;
	char *const highest = large_pages(ref->span).end;

	return (struct range){ end,
		(size_t)(highest - end) > M9E_PAGE_SIZE ? end + M9E_PAGE_SIZE :
							  highest };
}

void
damage_arm_large(const struct ref *ref)
{
	if (ref->span->checks == CHECKS_STRICT) {
		restore_poison(large_front(ref));
		restore_poison(large_tail(ref));
	}
}

static void
large_check(const struct ref *ref, struct occasion when)
{
	const bool live = block_is_live(ref->block);
	struct range ranges[] = { large_front(ref), large_tail(ref) };
	struct damage w;

	if (ref->span->checks != CHECKS_STRICT ||
	    (!live && ref->span->use == SPAN_GUARDED))
		return;
	if (!live)
		ranges[1].start = ref->start;
	for (size_t i = 0; i < M9E_COUNT(ranges); i++)
		if (find_damage(ranges[i], &w)) {
			const uint32_t found = pattern_word(w.first);

			restore_poison(ranges[i]);
			raise_damage(ref, w.first, found, when);
		}
}

void
damage_check(const struct ref *ref, const char *verb, m9e_site site)
{
	const struct occasion when = { verb, site, ref->block, NULL };
	struct span *s = ref->span;
	const ptrdiff_t i = ref->block - s->blocks;
	struct damage w;

	if (s->use != SPAN_SLAB)
		large_check(ref, when);
	else if (!block_is_live(ref->block))
		slot_check(s, i, when);
	else if (s->checks == CHECKS_STRICT) {
		if (find_damage(
			(struct range){ ref->start - RED_ZONE, ref->start },
			&w))
			slot_check(s, i - 1, when);
		slot_check(s, i, when);
	}
}

void
damage_audit(struct span *s)
{
	const struct occasion when = { 0 };

	if (s->checks != CHECKS_STRICT)
		return;
	if (s->use != SPAN_SLAB) {
		const struct ref ref = span_ref(s, 0);

		large_check(&ref, when);
	} else
		for (ptrdiff_t i = -1; i < (ptrdiff_t)s->carved; i++)
			slot_check(s, i, when);
}

bool
damage_explain(const void *address, const char *access, struct m9e_report *r)
{
	const struct damage w = { address, address };
	struct span *s = arena_span(address);
	struct ref ref;

	if (arena_is_retired(address)) {
		r->kind = M9_USE_AFTER_FREE;
		m9e_sentence(r,
		    "a block from before a reset was %s: a reset frees every "
		    "block, so clear the driver's pointers before each test",
		    access);
		return true;
	}
	if (s == NULL || s->use == SPAN_FREE || s->carved == 0)
		return false;
	ref = span_ref(s, 0);
	if (s->use == SPAN_SLAB) {
		ptrdiff_t i = (w.first - ref.start) >> s->shift;

		if (i >= (ptrdiff_t)s->carved)
			i = (ptrdiff_t)s->carved - 1;
		if (!slot_victim(s, i, w, &ref))
			return false;
	}
	if (block_is_live(ref.block) &&
	    (size_t)(w.first - ref.start) < ref.size)
		return false;
	describe(r, &ref, address, access);
	return true;
}
