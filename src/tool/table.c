#include <stdlib.h>

#include "host/memory.h"
#include "tool/table.h"

struct table_pair {
	struct table_pair *next;
	uint64_t hash;
	const char *key;
	void *value;
};

static struct table_pair *
find(const struct table *t, const char *key)
{
	const uint64_t hash = digest(0, key, strlen(key));
	struct table_pair *e =
	    t->chain_count != 0 ? t->chains[hash % t->chain_count] : NULL;

	while (e != NULL && (e->hash != hash || strcmp(e->key, key) != 0))
		e = e->next;
	return e;
}

static void
insert(struct table *t, struct table_pair *e)
{
	struct table_pair **chain = &t->chains[e->hash % t->chain_count];

	e->next = *chain;
	*chain = e;
}

static void
grow(struct table *t)
{
	const struct table old = *t;

	t->chain_count = old.chain_count * 4 + 15;
	t->chains = host_zalloc(t->chain_count * sizeof(struct table_pair *));
	for (size_t i = 0; i < old.chain_count; i++)
		for (struct table_pair *e = old.chains[i], *next; e != NULL;
		     e = next) {
			next = e->next;
			insert(t, e);
		}
	free(old.chains);
}

void **
table_slot(struct table *t, const char *key)
{
	struct table_pair *e = find(t, key);

	if (e == NULL) {
		if (t->keys.count >= t->chain_count)
			grow(t);
		words_add(&t->keys, key);
		e = host_zalloc(sizeof(*e));
		e->key = t->keys.at[t->keys.count - 1];
		e->hash = digest(0, key, strlen(key));
		insert(t, e);
	}
	return &e->value;
}

void *
table_get(const struct table *t, const char *key)
{
	const struct table_pair *e = find(t, key);

	return e != NULL ? e->value : NULL;
}

bool
table_has(const struct table *t, const char *key)
{
	return find(t, key) != NULL;
}

bool
table_add(struct table *t, const char *key)
{
	const size_t before = t->keys.count;

	table_slot(t, key);
	return t->keys.count != before;
}
