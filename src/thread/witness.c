#include <bsd/sys/queue.h>
#include <stdlib.h>
#include <string.h>

#include "host/memory.h"
#include "report/text.h"
#include "settings/settings.h"
#include "thread/witness.h"

struct edge {
	LIST_ENTRY(edge) all, out, in;
	struct lock_class *to;
	struct lock_order order;
	bool reversed; /* reported, and no part of the order */
};

struct lock_class {
	LIST_ENTRY(lock_class) link; /* if shared */
	LIST_HEAD(, edge) out, in;
	const void *key;
	char name[NAME_MAX_LENGTH + 1];
	bool shared; /* its order outlives its locks */
	unsigned long members;
	uint64_t visit;
};

static LIST_HEAD(, lock_class) shared_classes; /* [G] */
static LIST_HEAD(, edge) edges;		       /* [G] */
static uint64_t visit;			       /* [G] */

struct lock_class *
witness_join(const struct m9e_lock_spec *spec)
{
	const char *name = spec->class_name != NULL ? spec->class_name : "";
	const bool shared = spec->class_key != NULL || *name != '\0';
	struct lock_class *c = NULL;

	if (shared)
		LIST_FOREACH(c, &shared_classes, link)
			if (c->key == spec->class_key &&
			    strncmp(c->name, name, NAME_MAX_LENGTH) == 0)
				break;
	if (c == NULL) {
		c = host_zalloc(sizeof(*c));
		c->key = spec->class_key;
		text_copy(c->name, sizeof(c->name), name);
		if ((c->shared = shared))
			LIST_INSERT_HEAD(&shared_classes, c, link);
	}
	c->members++;
	return c;
}

static void
edge_free(struct edge *e)
{
	LIST_REMOVE(e, all);
	LIST_REMOVE(e, out);
	LIST_REMOVE(e, in);
	free(e);
}

void
witness_quit(struct lock_class *c)
{
	struct edge *e, *next;

	if (--c->members != 0 || c->shared)
		return;
	LIST_FOREACH_SAFE(e, &c->out, out, next)
		edge_free(e);
	LIST_FOREACH_SAFE(e, &c->in, in, next)
		edge_free(e);
	free(c);
}

static const struct edge *
path(struct lock_class *from, const struct lock_class *to)
{
	const struct edge *e;

	if (from->visit == visit)
		return NULL;
	from->visit = visit;
	LIST_FOREACH(e, &from->out, out)
		if (!e->reversed && (e->to == to || path(e->to, to) != NULL))
			return e;
	return NULL;
}

const struct lock_order *
witness_order(
    struct lock_class *held, struct lock_class *taken, struct lock_order order)
{
	const struct edge *opposite;
	struct edge *e;

	LIST_FOREACH(e, &held->out, out)
		if (e->to == taken)
			return NULL;
	visit++;
	opposite = path(taken, held);
	e = host_zalloc(sizeof(*e));
	e->to = taken;
	e->order = order;
	e->reversed = opposite != NULL;
	LIST_INSERT_HEAD(&edges, e, all);
	LIST_INSERT_HEAD(&held->out, e, out);
	LIST_INSERT_HEAD(&taken->in, e, in);
	return opposite != NULL ? &opposite->order : NULL;
}

void
witness_reset(void)
{
	struct lock_class *c, *next_class;
	struct edge *e, *next;

	LIST_FOREACH_SAFE(e, &edges, all, next)
		edge_free(e);
	LIST_FOREACH_SAFE(c, &shared_classes, link, next_class)
		if (c->members == 0) {
			LIST_REMOVE(c, link);
			free(c);
		}
}
