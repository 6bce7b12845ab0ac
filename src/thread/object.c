#include "thread/object.h"

size_t object_count;
bool (*object_in_freed_block)(const void *, const char *, m9e_site);

static RB_HEAD(object_tree, object) objects; /* [G] */

static int
order(const void *a, const void *b)
{
	return ((uintptr_t)a > (uintptr_t)b) - ((uintptr_t)a < (uintptr_t)b);
}

static int
compare(const struct object *a, const struct object *b)
{
	return a->address != b->address ? order(a->address, b->address) :
					  order(a->class_of, b->class_of);
}

RB_GENERATE_INTERNAL(
    object_tree, object, link, compare, static __attribute__((unused)))

struct object *
object_find(const struct object_class *class_of, const void *address)
{
	struct object key = { .class_of = class_of, .address = address };

	return RB_FIND(object_tree, &objects, &key);
}

void
object_add(
    struct object *o, const struct object_class *class_of, const void *address)
{
	o->class_of = class_of;
	o->address = address;
	RB_INSERT(object_tree, &objects, o);
	object_count++;
}

void
object_remove(struct object *o)
{
	RB_REMOVE(object_tree, &objects, o);
	o->class_of = NULL;
	object_count--;
}

static struct object *
first_within(const void *start, size_t size)
{
	struct object key = { .address = start };
	struct object *o = RB_NFIND(object_tree, &objects, &key);

	if (o == NULL || (uintptr_t)o->address - (uintptr_t)start >= size)
		return NULL;
	return o;
}

bool
objects_within(const void *start, size_t size)
{
	return first_within(start, size) != NULL;
}

void
objects_freed(const void *start, size_t size, const struct m9e_report *r)
{
	struct object *o;

	while ((o = first_within(start, size)) != NULL)
		o->class_of->freed(o, r);
}
