/*
 * The kernel objects that the simulator keeps state for, ordered by address so
 * that a free can find those in its block.  Call these with giant held.
 */
#ifndef THREAD_OBJECT_H
#define THREAD_OBJECT_H

#include <bsd/sys/tree.h>

#include "engine/report.h"

/* When and where a lock, a timer, a thread or a pool was made. */
struct origin {
	uint64_t serial;
	m9e_site site; /* NULL: nobody is asked to undo it */
	bool at_boot;  /* or by a SYSINIT */
};

/* What a report on something that was left behind needs to know. */
struct leftover {
	struct origin *origin;
	const char *sort;
	const char *name; /* may be NULL */
	const void *address;
	const void *argument; /* of a thread's function */
	const void *(*argument_of)(
	    const void *address); /* a timer's or task's */
	m9e_site latest;	  /* where a timer or task was last scheduled */
	enum {
		LEFT_PENDING,
		LEFT_RUNNING,
		LEFT_UNDESTROYED
	} state;
};

struct object;

struct object_class {
	/*
	 * Its memory is being freed: remove it, then complain if need be,
	 * starting from the report given.  NULL is a reset, which is silent.
	 */
	void (*freed)(struct object *, const struct m9e_report *);

	/* Fill in all but the origin; false if it needs no undoing.  Optional.
	 */
	bool (*describe)(const struct object *, struct leftover *);
};

struct object {
	RB_ENTRY(object) link;
	const struct object_class *class_of;
	const void *address;
	struct origin origin;
};

extern M9E_HOT size_t object_count; /* [G] */
extern uint64_t origin_serial;	    /* [G] the newest */
extern bool origin_in_sysinit;	    /* [G] */

/* The heap's answer to "is this in a freed block?"; it reports one that is. */
extern bool (*object_in_freed_block)(const void *, const char *sort, m9e_site);

/* For something made now.  The simulator's and a library's own have no site. */
struct origin origin_here(m9e_site);

struct object *object_find(const struct object_class *, const void *address);
void object_add(struct object *, const struct object_class *, const void *);
void object_remove(struct object *);

/* The objects in a range, in turn, starting from NULL. */
struct object *object_next(struct object *, const void *start, size_t);

/* False unless the code under test made it, and should undo it. */
bool object_describe(struct object *, struct leftover *);

bool objects_within(const void *, size_t);
void objects_freed(const void *, size_t, const struct m9e_report *);

#endif
