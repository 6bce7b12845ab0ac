#include <stdlib.h>

#include "engine/heap.h"
#include "heap/label.h"
#include "host/giant.h"
#include "host/memory.h"

static void
label_freed(struct object *o, const struct m9e_report *block)
{
	(void)block;
	object_remove(o);
	free(o);
}

static const struct object_class labels = { .freed = label_freed };

const struct label *
label_of(const void *block)
{
	return (const struct label *)object_find(&labels, block);
}

void
m9e_label(const void *block, const char *noun, const char *released)
{
	struct label *l;

	if (block == NULL)
		return;
	l = host_zalloc(sizeof(*l));
	l->noun = noun;
	l->released = released;
	giant_enter();
	object_add(&l->object, &labels, block);
	giant_leave();
}
