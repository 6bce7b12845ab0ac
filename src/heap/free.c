/* Freeing and resizing any block, with every check. */
#include <string.h>

#include "heap/bucket.h"
#include "heap/careful.h"
#include "heap/damage.h"
#include "heap/large.h"
#include "heap/pattern.h"
#include "heap/type.h"
#include "host/giant.h"
#include "host/memory.h"
#include "report/site.h"
#include "report/trace.h"
#include "thread/object.h"
#include "thread/scheduler.h"
#include "thread/stale.h"

/* What the caller says that it is freeing. */
struct claim {
	const char *op;
	const void *address;
	const struct m9e_type *type; /* may be NULL */
	size_t size;
	bool contiguous;
	m9e_site site;
};

static size_t
charge_of(const struct ref *ref)
{
	if (ref->span->use != SPAN_SLAB)
		return ref->span->charge;
	return block_is_live(ref->block) ?
	    ref->block->charge :
	    type_charge(types[ref->block->type], ref->size);
}

static bool
is_resource(const struct m9e_type_spec *spec)
{
	return spec != NULL && spec->family == M9E_RESOURCE;
}

/* Raise a report on a claim, and on the block it hit if ref is not NULL. */
static void
complain(enum m9e_cause cause, const struct claim *c, const struct ref *ref,
    struct m9e_report *r)
{
	struct m9e_trouble t = { .cause = cause,
		.op = c->op,
		.address = c->address,
		.claimed_type = c->type != NULL ? &c->type->spec : NULL,
		.claimed_size = c->size };

	if (ref != NULL) {
		report_block(r, ref);
		t.type = &types[ref->block->type]->spec;
		t.size = ref->size;
		t.charge = charge_of(ref);
		t.offset = (size_t)((const char *)c->address - ref->start);
	} else if (c->type != NULL) {
		r->type = c->type->name;
		r->size = c->size;
	}
	r->address = c->address;
	r->site = c->site;
	if (is_resource(t.type) || is_resource(t.claimed_type))
		m9e_raise(r);
	else
		report_trouble(&t, r);
}

static const char *
whereabouts(const void *p)
{
	const uint64_t word = (uintptr_t)p;

	if (word == JUNK)
		return "read from uninitialised memory";
	if (word == poison())
		return "read from freed memory";
	if (arena_is_retired(p))
		return "from before a reset, which frees every block";
	if (arena_offset(p) < arena.committed)
		return "in the heap, but freed long ago or before a reset";
	return host_describe(p);
}

static M9E_COLD void
report_stray(const struct claim *c, const struct ref *ref)
{
	struct m9e_report r = { .kind = M9_INVALID_FREE };

	if (ref == NULL) {
		m9e_sentence(&r, "%s was given %p, which is no block: it is %s",
		    c->op, c->address, whereabouts(c->address));
		complain(M9E_FOREIGN_POINTER, c, NULL, &r);
	} else if (c->address != ref->start) {
		m9e_sentence(&r,
		    "%s was given a pointer to offset %td of %s, not to its "
		    "start",
		    c->op, (const char *)c->address - ref->start,
		    block_noun(ref).text);
		complain(M9E_INTERIOR_POINTER, c, ref, &r);
	} else {
		r.kind = M9_DOUBLE_FREE;
		if (strcmp(c->op, "free") == 0)
			m9e_sentence(&r, "%s was %s twice",
			    block_noun(ref).text, block_ending(ref));
		else
			m9e_sentence(&r, "%s was given %s that is already free",
			    c->op, block_noun(ref).text);
		complain(M9E_FREED_TWICE, c, ref, &r);
	}
}

static bool
find_live(const struct claim *c, struct ref *ref)
{
	const bool found = arena_find_near(c->address, ref);

	if (found && c->address == ref->start && block_is_live(ref->block))
		return true;
	report_stray(c, found ? ref : NULL);
	return false;
}

static const char *
family_name(const struct m9e_type *t, bool contiguous)
{
	static const char *const names[] = { [M9E_MALLOC] = "malloc type",
		[M9E_POOL] = "pool",
		[M9E_KMEM] = "allocator",
		[M9E_RESOURCE] = "resource" };

	return contiguous && !is_resource(&t->spec) ? "contigmalloc type" :
						      names[t->spec.family];
}

static void
check_claim(const struct claim *c, const struct ref *ref)
{
	const struct m9e_type *type = types[ref->block->type];
	const bool contiguous =
	    ref->span->use != SPAN_SLAB && ref->span->contiguous;

	if (c->type != NULL &&
	    (c->type != type || c->contiguous != contiguous)) {
		struct m9e_report r = { .kind = M9_WRONG_TYPE };

		if (is_resource(&type->spec)) {
			/* The allocator never gave this out. */
			r.fatal = true;
			m9e_sentence(&r, "%s was freed to %s \"%s\"",
			    block_noun(ref).text,
			    family_name(c->type, c->contiguous), c->type->name);
		} else
			m9e_sentence(&r,
			    "a block from %s \"%s\" was freed to %s \"%s\"",
			    family_name(type, contiguous), type->name,
			    family_name(c->type, c->contiguous), c->type->name);
		complain(M9E_OTHER_TYPE, c, ref, &r);
	}
	if (c->size != M9E_ANY_SIZE && c->size != ref->size) {
		struct m9e_report r = { .kind = M9_WRONG_SIZE };

		m9e_sentence(&r, "%s was %s as one of %zu",
		    block_noun(ref).text, block_ending(ref), c->size);
		complain(M9E_OTHER_SIZE, c, ref, &r);
	}
	if (type->account.used < charge_of(ref)) {
		struct m9e_report r = { .kind = M9_CORRUPT_HEAP,
			.fatal = true };

		m9e_sentence(&r, "more of \"%s\" was freed than was allocated",
		    type->name);
		complain(M9E_MULTIPLE_FREES, c, ref, &r);
	}
}

/*
 * Make the checks that can panic first, so that a panic leaves the heap whole.
 */
static void
release(const struct ref *ref, m9e_site site)
{
	struct m9e_type *type = types[ref->block->type];

	damage_check(ref, block_ending(ref), site);
	if (objects_within(ref->start, ref->size)) {
		struct m9e_report r = { .site = site,
			.verb = block_ending(ref) };

		report_block(&r, ref);
		objects_freed(ref->start, ref->size, &r);
	}
	type_tally(type, charge_of(ref))->freed++;
	budget_refund(&type->account, charge_of(ref));
	ref->block->freed = site_deepen(site);
	ref->block->state = BLOCK_FREE;
	if ((attention & ATTEND_CHECKER) != 0)
		checker_freed(ref->start, ref->size);
	pattern_fill(ref->start, damage_poisoned_length(ref), poison());
	if (ref->span->use == SPAN_SLAB)
		bucket_put(ref);
	else
		large_put(ref);
	trace_memory(type->name, type->account.used);
	budget_wake();
}

static void
free_claimed(const struct claim *c)
{
	struct ref ref;

	switch_point(M9E_AT_CALL, NULL, c->site);
	thread_enter();
	if (find_live(c, &ref) &&
	    (!stale_await_handlers(ref.start, ref.size) ||
		find_live(c, &ref))) {
		check_claim(c, &ref);
		release(&ref, c->site);
	}
	giant_leave();
	switch_point(M9E_AT_CALL, NULL, c->site);
}

void
free_carefully(void *p, struct m9e_type *type, size_t size, m9e_site site)
{
	free_claimed(&(struct claim){ "free", p, type, size, false, site });
}

void
m9e_free_pages(void *p, struct m9e_type *type, size_t size, m9e_site site)
{
	free_claimed(&(struct claim){ "free", p, type, size, true, site });
}

/* With a checker watching, slack is off limits even without red zones. */
static size_t
usable_size(const struct ref *ref)
{
	if (ref->span->checks == CHECKS_STRICT ||
	    ref->span->use == SPAN_GUARDED || (attention & ATTEND_CHECKER) != 0)
		return ref->size;
	/* The minbucket option raises the charge, and not the slot. */
	if (ref->span->use == SPAN_SLAB &&
	    charge_of(ref) > (size_t)1 << ref->span->shift)
		return (size_t)1 << ref->span->shift;
	return charge_of(ref);
}

bool
m9e_block(const void *p, const char *op, struct m9e_block *block, m9e_site site)
{
	const struct claim c = { op, p, NULL, M9E_ANY_SIZE, false, site };
	struct ref ref;
	bool live;

	thread_enter();
	if ((live = find_live(&c, &ref)))
		*block = (struct m9e_block){ types[ref.block->type], ref.size,
			charge_of(&ref), usable_size(&ref) };
	giant_leave();
	return live;
}

/* Only checks=strict moves a block that the kernel would leave where it is. */
static bool
resize_in_place(const struct ref *ref, size_t size, unsigned how)
{
	if ((how & M9E_IN_PLACE) == 0 || size > usable_size(ref) ||
	    settings.checks == CHECKS_STRICT ||
	    ref->span->checks == CHECKS_STRICT ||
	    ref->span->use == SPAN_GUARDED || (attention & ATTEND_CHECKER) != 0)
		return false;
	if ((how & M9_ZERO) != 0 && size > ref->size)
		memset(ref->start + ref->size, 0, size - ref->size);
	if (ref->span->use == SPAN_SLAB)
		ref->block->size = (uint16_t)size;
	else
		ref->span->size = size;
	return true;
}

static void *
resize(const struct claim *c, struct m9e_type *type, size_t size, unsigned how)
{
	struct ref old, new;
	size_t kept;
	void *p;

	if (!find_live(c, &old))
		return m9e_alloc(type, size, how, c->site);
	check_claim(c, &old);
	if (resize_in_place(&old, size, how))
		return old.start;
	/* The allocation may sleep, and another thread free the old block. */
	if ((p = m9e_alloc(type, size, how, c->site)) == NULL ||
	    !find_live(c, &old))
		return p;
	kept = (how & M9_ZERO) != 0 ? old.size : usable_size(&old);
	memcpy(p, old.start, kept < size ? kept : size);
	if (block_is_kept(old.block) && arena_find(p, &new))
		new.block->state = old.block->state;
	release(&old, c->site);
	return p;
}

void *
m9e_realloc(
    void *p, struct m9e_type *type, size_t size, unsigned how, m9e_site site)
{
	const struct claim c = { "realloc", p, type, M9E_ANY_SIZE, false,
		site };

	switch_point_allocating(how, site);
	thread_enter();
	p = resize(&c, type, size, how);
	giant_leave();
	return p;
}
