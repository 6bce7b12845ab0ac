/*
 * The kernel objects that the simulator keeps state for, ordered by address so
 * that a free can find those in its block.  Call these with giant held.
 */
#ifndef THREAD_OBJECT_H
#define THREAD_OBJECT_H

#include <bsd/sys/tree.h>

#include "engine/report.h"

struct object;

struct object_class {
	/*
	 * Its memory is being freed: remove it, then complain if need be,
	 * starting from the report given.  NULL is a reset, which is silent.
	 */
	void (*freed)(struct object *, const struct m9e_report *);
};

struct object {
	RB_ENTRY(object) link;
	const struct object_class *class_of;
	const void *address;
};

extern M9E_HOT size_t object_count; /* [G] */

/* The heap's answer to "is this in a freed block?"; it reports one that is. */
extern bool (*object_in_freed_block)(const void *, const char *sort, m9e_site);

struct object *object_find(const struct object_class *, const void *address);
void object_add(struct object *, const struct object_class *, const void *);
void object_remove(struct object *);

bool objects_within(const void *, size_t);
void objects_freed(const void *, size_t, const struct m9e_report *);

#endif
