#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "heap/arena.h"
#include "heap/heap.h"
#include "heap/label.h"
#include "heap/leak.h"
#include "heap/library.h"
#include "heap/type.h"
#include "host/giant.h"
#include "host/memory.h"
#include "report/finding.h"

#define HASH_FACTOR UINT64_C(0x9e3779b97f4a7c15)

struct group {
	m9e_site site;
	const struct m9e_type *type;
	const void *example;
	size_t size; /* of the example */
	size_t bytes;
	unsigned long blocks;
};

struct census {
	const struct m9e_type *only; /* NULL: every type */
	leak_filter *filter;	     /* NULL: every block */
	void *filter_arg;
	struct group *groups;
	size_t count, room;
	size_t *index; /* a hash table of group numbers, from 1 */
	unsigned long blocks;
	size_t charged;
};

bool
leak_is_excused(const struct ref *ref)
{
	return block_is_kept(ref->block) || types[ref->block->type]->kept;
}

/* The slot of the index that has this site and type, or that would. */
static size_t *
index_slot(const struct census *c, m9e_site site, const struct m9e_type *type)
{
	const size_t mask = 2 * c->room - 1;
	size_t i = ((uintptr_t)site + type->index) * HASH_FACTOR >> 32;

	for (;; i++) {
		size_t *slot = &c->index[i & mask];

		if (*slot == 0 ||
		    (c->groups[*slot - 1].site == site &&
			c->groups[*slot - 1].type == type))
			return slot;
	}
}

static void
census_grow(struct census *c)
{
	c->room = c->room != 0 ? 2 * c->room : 8;
	c->groups = host_grow(c->groups, c->room, sizeof(c->groups[0]));
	free(c->index);
	c->index = host_zalloc(2 * c->room * sizeof(c->index[0]));
	for (size_t i = 0; i < c->count; i++)
		*index_slot(c, c->groups[i].site, c->groups[i].type) = i + 1;
}

static struct group *
group_for(struct census *c, const struct ref *ref)
{
	const struct m9e_type *type = types[ref->block->type];
	size_t *slot;

	if (c->count == c->room)
		census_grow(c);
	if (*(slot = index_slot(c, ref->block->allocated, type)) == 0) {
		c->groups[c->count] =
		    (struct group){ .site = ref->block->allocated,
			    .type = type,
			    .example = ref->start,
			    .size = ref->size };
		*slot = ++c->count;
	}
	return &c->groups[*slot - 1];
}

static void
count_leak(const struct ref *ref, void *census)
{
	const struct m9e_type *type = types[ref->block->type];
	struct census *c = census;
	struct group *g;

	if (leak_is_excused(ref) || ref->block->state == BLOCK_LEAKED ||
	    (c->only != NULL && c->only != type) ||
	    (c->filter != NULL && !c->filter(ref, c->filter_arg)))
		return;
	g = group_for(c, ref);
	g->blocks++;
	g->bytes += ref->size;
	c->blocks++;
	c->charged += type_charge(type, ref->size);
	ref->block->state = BLOCK_LEAKED;
}

static bool
is_countable(const char *name)
{
	const char *last = strrchr(name, ' ');

	last = last != NULL ? last + 1 : name;
	return strcmp(last, "memory") != 0 && strcmp(last, "firmware") != 0;
}

struct noun
resource_noun(const char *name)
{
	const bool spelled = name[0] >= 'A' && name[1] != '\0' && name[1] < 'a';
	const bool vowel = strchr(spelled ? "AEFHILMNORSX" : "aeio", *name);
	struct noun n;

	snprintf(n.text, sizeof(n.text), "%s%s",
	    !is_countable(name) ? "" :
		vowel		? "an " :
				  "a ",
	    name);
	return n;
}

static void
describe_by_noun(struct m9e_report *r, const struct group *g, const char *name,
    const char *released, const char *when)
{
	if (g->blocks == 1)
		m9e_sentence(r, "%s had not been %s when %s",
		    resource_noun(name).text, released, when);
	else
		m9e_sentence(r, "%lu %s%s%s had not been %s when %s", g->blocks,
		    is_countable(name) ? "" : "pieces of ", name,
		    is_countable(name) ? "s" : "", released, when);
}

static void
describe(struct m9e_report *r, const struct group *g, const char *when)
{
	const struct label *label = label_of(g->example);
	const char *name = g->type->name;

	*r = (struct m9e_report){ .kind = M9_LEAK,
		.type = g->type->name,
		.size = g->size,
		.address = g->example,
		.allocated = g->site };
	if (g->type->spec.family == M9E_RESOURCE) {
		if (is_countable(name) && strcmp(name, "softc") != 0)
			r->size = M9E_ANY_SIZE;
		describe_by_noun(r, g, name, g->type->spec.released, when);
	} else if (label != NULL)
		describe_by_noun(r, g, label->noun, label->released, when);
	else if (g->blocks == 1)
		m9e_sentence(r,
		    "a block of %zu byte%s was still allocated when %s",
		    BYTES(g->bytes), when);
	else
		m9e_sentence(r,
		    "%lu blocks, %zu byte%s in all, were still allocated when "
		    "%s",
		    g->blocks, BYTES(g->bytes), when);
}

void
leaks_report(const char *when)
{
	leaks_report_some(when, NULL, NULL);
}

void
leaks_report_some(const char *when, leak_filter *filter, void *arg)
{
	struct census c = { .filter = filter, .filter_arg = arg };
	struct m9e_report r;

	library_blocks_keep();
	arena_each_live(count_leak, &c);
	library_blocks_release();
	for (size_t i = 0; i < c.count; i++) {
		describe(&r, &c.groups[i], when);
		report_post_mortem(&r);
	}
	free(c.groups);
	free(c.index);
}

/*
 * The kernel's own message may be a panic, which does not return, so it is
 * added to the last report only.
 */
void
m9e_type_detach(struct m9e_type *type, m9e_site site)
{
	struct census c = { .only = type };
	struct m9e_report r;

	giant_enter();
	if (type->account.used != 0)
		arena_each_live(count_leak, &c);
	type_unlink(type);
	for (size_t i = 0; i < c.count; i++) {
		describe(&r, &c.groups[i],
		    type->spec.family == M9E_POOL ? "the pool was destroyed" :
						    "the type was detached");
		r.site = site;
		r.verb = "ended";
		if (i + 1 < c.count)
			report_post_mortem(&r);
	}
	free(c.groups);
	free(c.index);
	if (c.count != 0) {
		const struct m9e_trouble t = { .cause = M9E_LEAKED_AT_DETACH,
			.type = &type->spec,
			.count = c.blocks,
			.size = c.charged };

		report_trouble(&t, &r);
	}
	giant_leave();
}

static void
keep(const struct ref *ref, void *unused)
{
	(void)unused;
	if (ref->block->state != BLOCK_LEAKED)
		ref->block->state = BLOCK_KEPT;
}

static void
excuse_boot(const struct ref *ref, void *unused)
{
	(void)unused;
	if (ref->block->state == BLOCK_LIVE)
		ref->block->state = BLOCK_BOOTED;
}

void
leaks_excuse_boot(void)
{
	if (budget.used != 0)
		arena_each_live(excuse_boot, NULL);
}

static void
keep_unless_booted(const struct ref *ref, void *unused)
{
	if (ref->block->state != BLOCK_BOOTED)
		keep(ref, unused);
}

void
heap_keep_all(void)
{
	if (budget.used != 0)
		arena_each_live(keep_unless_booted, NULL);
}

void
m9_keep_all(void)
{
	giant_enter();
	if (budget.used != 0)
		arena_each_live(keep, NULL);
	giant_leave();
}

void
m9_keep(const void *p)
{
	struct ref ref;

	giant_enter();
	if (arena_find(p, &ref) && block_is_live(ref.block))
		keep(&ref, NULL);
	else if (p != NULL)
		m9e_panic(M9E_CALLER, "m9_keep: %p is not a live block", p);
	giant_leave();
}

static void
note_live(const struct ref *ref, void *live_blocks)
{
	struct live_blocks *b = live_blocks;

	if (ref->block->state != BLOCK_LIVE)
		return;
	b->starts = host_grow(b->starts, b->count + 1, sizeof(b->starts[0]));
	b->starts[b->count++] = ref->start;
}

void
live_blocks_note(struct live_blocks *b)
{
	*b = (struct live_blocks){ 0 };
	if (budget.used != 0)
		arena_each_live(note_live, b);
}

static void
keep_if_newer(const struct ref *ref, void *live_blocks)
{
	struct live_blocks *b = live_blocks;

	while (b->passed < b->count &&
	    (uintptr_t)b->starts[b->passed] < (uintptr_t)ref->start)
		b->passed++;
	if (ref->block->state == BLOCK_LIVE &&
	    (b->passed == b->count || b->starts[b->passed] != ref->start))
		keep(ref, NULL);
}

static int
compare_starts(const void *a, const void *b)
{
	const uintptr_t x = (uintptr_t) * (const void *const *)a;
	const uintptr_t y = (uintptr_t) * (const void *const *)b;

	return (x > y) - (x < y);
}

bool
live_blocks_have(const struct live_blocks *b, const void *start)
{
	return b->count != 0 &&
	    bsearch(&start, b->starts, b->count, sizeof(start),
		compare_starts) != NULL;
}

void
live_blocks_keep_newer(struct live_blocks *b)
{
	if (budget.used != 0)
		arena_each_live(keep_if_newer, b);
	free(b->starts);
}
