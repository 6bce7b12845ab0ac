#include <string.h>
#include <strings.h>

#include "engine/dialect.h"
#include "heap/arena.h"
#include "heap/type.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/process.h"
#include "pressure/names.h"
#include "thread/thread.h"
#include "report/text.h"

#define KEY_CHAINS 127

struct wish {
	char name[NAME_MAX_LENGTH + 1];
	size_t limit;
	bool kept;
};

struct m9e_type **types;
size_t type_count;

static struct m9e_type *by_key[KEY_CHAINS]; /* [G] the attached ones */
static struct wish *wishes;		    /* [G] */
static size_t wish_count;		    /* [G] */
static uint64_t epoch;			    /* [G] */

size_t
m9e_roundup(size_t size)
{
	if (size > m9e_dialect.largest_bucket)
		return round_up(size, M9E_PAGE_SIZE);
	return (size_t)1 << shift_for(
		   size > settings.minbucket ? size : settings.minbucket);
}

size_t
type_charge(const struct m9e_type *t, size_t size)
{
	return t->spec.family == M9E_POOL ? t->item_charge : m9e_roundup(size);
}

static void
type_configure(struct m9e_type *t)
{
	size_t limit = t->own_limit;

	if (limit == 0 && t->spec.limit_percent != 0)
		limit = settings.kmem_size * t->spec.limit_percent / 100;
	t->account.limit = limit != 0 ? limit : SIZE_MAX;
	t->kept = false;
	for (size_t i = 0; i < wish_count; i++) {
		if (!name_matches(wishes[i].name, &t->spec))
			continue;
		if (wishes[i].limit != M9_DEFAULT)
			t->account.limit = wishes[i].limit;
		t->kept |= wishes[i].kept;
	}
}

void
types_configure(void)
{
	for (size_t i = 0; i < type_count; i++)
		type_configure(types[i]);
	budget_wake();
}

static struct wish *
wish_for(const char *name)
{
	name_mention(name);
	for (size_t i = 0; i < wish_count; i++)
		if (strncasecmp(wishes[i].name, name, NAME_MAX_LENGTH) == 0)
			return &wishes[i];
	if (wish_count == WISHES_MAX)
		return NULL;
	wishes = host_grow(wishes, wish_count + 1, sizeof(wishes[0]));
	wishes[wish_count] = (struct wish){ .limit = M9_DEFAULT };
	text_copy(wishes[wish_count].name, sizeof(wishes[0].name), name);
	return &wishes[wish_count++];
}

bool
type_wish_limit(const char *name, size_t bytes)
{
	struct wish *w = wish_for(name);

	if (w != NULL)
		w->limit = bytes;
	types_configure();
	return w != NULL;
}

bool
type_wish_kept(const char *name)
{
	struct wish *w = wish_for(name);

	if (w != NULL)
		w->kept = true;
	types_configure();
	return w != NULL;
}

void
m9e_type_limit(struct m9e_type *t, size_t limit)
{
	giant_enter();
	if (t->spec.family == M9E_POOL &&
	    __builtin_mul_overflow(limit, t->item_charge, &limit))
		limit = 0;
	t->own_limit = limit;
	type_configure(t);
	budget_wake();
	giant_leave();
}

static struct m9e_type **
key_link(const void *key)
{
	struct m9e_type **link = &by_key[(uintptr_t)key % KEY_CHAINS];

	while (*link != NULL && (*link)->spec.key != key)
		link = &(*link)->next_by_key;
	return link;
}

struct m9e_type *
m9e_type_find(const void *key)
{
	struct m9e_type *t;

	giant_enter();
	t = *key_link(key);
	giant_leave();
	return t;
}

void
type_unlink(struct m9e_type *t)
{
	if (t->attached)
		*key_link(t->spec.key) = t->next_by_key;
	if (t->object.class_of != NULL)
		object_remove(&t->object);
	t->attached = t->plain = false;
}

/* A kernel would be left with freed memory on its list of pools or types. */
static void
key_freed(struct object *o, const struct m9e_report *block)
{
	struct m9e_type *t =
	    (struct m9e_type *)((char *)o - offsetof(struct m9e_type, object));
	const bool pool = t->spec.family == M9E_POOL;
	struct m9e_report r;

	type_unlink(t);
	if (block == NULL)
		return;
	r = *block;
	r.kind = M9_USE_AFTER_FREE;
	m9e_sentence(&r, "%s \"%s\" was freed without being %s",
	    pool ? "pool" : "malloc type", t->name,
	    pool ? "destroyed" : "detached");
	m9e_note(&r, pool ? "pool made" : "attached", t->attached_at);
	m9e_raise(&r);
}

static const struct object_class keys = { .freed = key_freed };

/*
 * May this record be reused?  It must have no blocks, and be detached or else
 * be a zone from before the last reset, whose handle has probably been lost.
 */
static bool
is_spare(const struct m9e_type *t)
{
	return t->account.used == 0 &&
	    (!t->attached || (t->spec.key == t->data && t->epoch != epoch));
}

/*
 * A pool that each test makes anew takes over the record that it had before,
 * so any number of tests need only one.
 */
static struct m9e_type *
find_record(const struct m9e_type_spec *spec, m9e_site site)
{
	struct m9e_type *t;

	if (spec->key != NULL && (t = *key_link(spec->key)) != NULL)
		return t;
	for (size_t i = 0; i < type_count; i++) {
		t = types[i];
		if (t->attached_at == site && is_spare(t) &&
		    t->spec.item_size == spec->item_size &&
		    strncmp(t->name, spec->name, NAME_MAX_LENGTH) == 0)
			return t;
	}
	if (type_count < TYPES_MAX) {
		types =
		    host_grow(types, type_count + 1, sizeof(struct m9e_type *));
		t = types[type_count] = host_zalloc(sizeof(*t));
		t->index = (uint16_t)type_count++;
		return t;
	}
	for (size_t i = 0; i < type_count; i++)
		if (is_spare(types[i]) ||
		    (types[i]->spec.family == M9E_POOL &&
			types[i]->account.used == 0 &&
			types[i]->epoch != epoch))
			return types[i];
	host_stop("cannot attach \"%s\": %d types and pools are attached, "
		  "which is the limit",
	    spec->name, TYPES_MAX);
}

static void
type_empty(struct m9e_type *t)
{
	t->account =
	    (struct account){ .limit = t->account.limit, .spec = &t->spec };
	memset(t->tallies, 0, sizeof(t->tallies));
}

struct m9e_type *
m9e_type_attach(const struct m9e_type_spec *given, m9e_site site)
{
	struct m9e_type_spec spec = *given;
	struct m9e_type *t;

	if (spec.name == NULL)
		spec.name = "(unnamed)";
	thread_enter();
	t = find_record(&spec, site);
	type_unlink(t);
	if (t->account.used == 0)
		type_empty(t);
	text_copy(t->name, sizeof(t->name), spec.name);
	text_copy(t->symbol, sizeof(t->symbol),
	    spec.symbol != NULL ? spec.symbol : "");
	t->spec = spec;
	t->spec.name = t->name;
	t->spec.symbol = spec.symbol != NULL ? t->symbol : NULL;
	if (spec.key == NULL)
		t->spec.key = t->data;
	t->item_charge = round_up(spec.item_size != 0 ? spec.item_size : 1,
	    spec.item_align > sizeof(long) ? spec.item_align : sizeof(long));
	t->own_limit = 0;
	t->epoch = epoch;
	t->attached_at = site;
	t->object.origin = origin_here(site);
	t->attached = true;
	t->plain = spec.family == M9E_MALLOC || spec.family == M9E_KMEM;
	t->next_by_key = NULL;
	*key_link(t->spec.key) = t;
	if (arena_span(t->spec.key) != NULL)
		object_add(&t->object, &keys, t->spec.key);
	memset(t->data, 0, sizeof(t->data));
	type_configure(t);
	giant_leave();
	return t;
}

bool
m9e_type_fresh(const struct m9e_type *t)
{
	bool fresh;

	giant_enter();
	fresh = t->attached && t->epoch == epoch;
	giant_leave();
	return fresh;
}

void *
m9e_type_data(struct m9e_type *t)
{
	return t->data;
}

const struct m9e_type_spec *
m9e_type_spec(const struct m9e_type *t)
{
	return &t->spec;
}

const struct m9e_type *
m9e_type_next(const struct m9e_type *after)
{
	for (size_t i = after != NULL ? after->index + 1U : 0; i < type_count;
	     i++)
		if (types[i]->attached && types[i]->spec.family != M9E_RESOURCE)
			return types[i];
	return NULL;
}

struct m9e_type *
type_named(const char *name)
{
	struct m9e_type *found = NULL;

	if (m9e_dialect.attach_types != NULL)
		m9e_dialect.attach_types();
	for (size_t i = 0; i < type_count; i++)
		if (name_matches(name, &types[i]->spec) &&
		    (found == NULL || !found->attached))
			found = types[i];
	return found;
}

void
types_forget_wishes(void)
{
	wish_count = 0;
}

void
types_reset(void)
{
	epoch++;
	for (size_t i = 0; i < type_count; i++)
		type_empty(types[i]);
}
