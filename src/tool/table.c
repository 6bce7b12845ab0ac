#include <search.h>

#include "host/memory.h"
#include "tool/table.h"

struct pair {
	const char *key;
	void *value;
};

static int
compare(const void *a, const void *b)
{
	return strcmp(
	    ((const struct pair *)a)->key, ((const struct pair *)b)->key);
}

static struct pair *
find(const struct table *t, const char *key)
{
	struct pair *const *found =
	    tfind(&(struct pair){ .key = key }, &t->root, compare);

	return found != NULL ? *found : NULL;
}

void **
table_slot(struct table *t, const char *key)
{
	struct pair *e = find(t, key);

	if (e == NULL) {
		words_add(&t->keys, key);
		e = host_zalloc(sizeof(*e));
		e->key = t->keys.at[t->keys.count - 1];
		if (tsearch(e, &t->root, compare) == NULL)
			host_refused(sizeof(*e));
	}
	return &e->value;
}

void *
table_get(const struct table *t, const char *key)
{
	const struct pair *e = find(t, key);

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
