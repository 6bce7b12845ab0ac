#include "host/library.h"
#include "report/site.h"
#include "thread/object.h"
#include "thread/thread.h"

size_t object_count;
uint64_t origin_serial;
bool origin_in_sysinit;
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

struct origin
origin_here(m9e_site site)
{
	const void *pc = site_top(site);

	return (struct origin){ ++origin_serial,
		host_in_simulator(pc) || host_in_library(pc) ? NULL : site,
		threads_booting || origin_in_sysinit };
}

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

struct object *
object_next(struct object *o, const void *start, size_t size)
{
	struct object key = { .address = start };

	o = o == NULL ? RB_NFIND(object_tree, &objects, &key) :
			RB_NEXT(object_tree, &objects, o);
	if (o == NULL || (uintptr_t)o->address - (uintptr_t)start >= size)
		return NULL;
	return o;
}

bool
object_describe(struct object *o, struct leftover *l)
{
	*l = (struct leftover){ .origin = &o->origin, .address = o->address };
	return o->origin.site != NULL && o->class_of->describe != NULL &&
	    o->class_of->describe(o, l);
}

bool
objects_within(const void *start, size_t size)
{
	return object_next(NULL, start, size) != NULL;
}

static bool
holds_pending_work(const void *start, size_t size)
{
	struct leftover l;

	for (struct object *o = NULL;
	     (o = object_next(o, start, size)) != NULL;)
		if (object_describe(o, &l) && l.state == LEFT_PENDING)
			return true;
	return false;
}

/* A block with pending work was freed too soon, which explains its locks too.
 */
void
objects_freed(const void *start, size_t size, const struct m9e_report *r)
{
	const bool too_soon = r != NULL && holds_pending_work(start, size);
	struct object *o;

	while ((o = object_next(NULL, start, size)) != NULL) {
		if (too_soon && o->class_of->describe != NULL)
			o->origin.site = NULL;
		o->class_of->freed(o, r);
	}
}
