/* The life of a lock: made, destroyed, freed.  locking.c takes and drops it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/giant.h"
#include "host/library.h"
#include "host/memory.h"
#include "thread/lock.h"
#include "thread/wait.h"
#include "thread/witness.h"

static void lock_freed(struct object *, const struct m9e_report *);
static bool lock_describe(const struct object *, struct leftover *);

static const struct object_class lock_objects = { lock_freed, lock_describe };
static uint64_t epoch; /* [G] */

struct lock_title
lock_title(const struct m9e_held *l)
{
	struct lock_title title;

	if (l->name[0] != '\0')
		snprintf(title.text, sizeof(title.text), "%s \"%s\"", l->sort,
		    l->name);
	else
		snprintf(title.text, sizeof(title.text), "the %s", l->sort);
	return title;
}

struct m9e_held
lock_view(const struct lock *l, bool exclusive, m9e_site site)
{
	return (struct m9e_held){ .lock = lock_address(l),
		.name = l->name,
		.sort = l->sort,
		.flags = l->flags,
		.exclusive = exclusive,
		.site = site };
}

void
lock_complain(
    struct m9e_trouble *t, struct m9e_report *r, const char *complaint)
{
	r->kind = M9_LOCK_MISUSE;
	r->address = t->lock.lock;
	m9e_sentence(r, "%s %s", lock_title(&t->lock).text, complaint);
	report_trouble(t, r);
}

struct lock *
lock_find(const void *address)
{
	return (struct lock *)object_find(&lock_objects, address);
}

struct lock *
lock_require(const void *address, const char *op, m9e_site site)
{
	struct lock *l = lock_find(address);

	/* Whatever would have initialised it is missing too, so spring the
	 * trap. */
	if (l == NULL && host_has_library() && host_trap_at(address) != NULL)
		(void)*(const volatile char *)address;
	if (l == NULL && !object_in_freed_block(address, "lock", site)) {
		struct m9e_trouble t = { .cause = M9E_LOCK_UNKNOWN,
			.op = op,
			.lock = { address, "", "lock", .site = site } };
		struct m9e_report r = { .site = site };

		lock_complain(
		    &t, &r, "was never initialised, or has been destroyed");
	}
	return l;
}

/* Remove a lock first and complain after, since the complaint may panic. */
static void
lock_remove(struct lock *l, enum m9e_cause cause, struct m9e_report *r,
    const char *complaint)
{
	const struct lock gone = *l;
	struct m9e_trouble t = { .cause = cause,
		.lock = lock_view(&gone, gone.exclusive, gone.taken_at) };

	lock_confiscate(l);
	wait_wake(WAIT_LOCK, lock_address(l), M9E_ALL);
	witness_quit(l->order);
	object_remove(&l->object);
	free(l);
	if (r == NULL)
		return;
	if (gone.holders != 0) {
		m9e_note(r, "locked", gone.taken_at);
		lock_complain(&t, r, complaint);
	} else if (cause == M9E_LOCK_FREED_HELD) {
		t.cause = M9E_LOCK_FREED_ACTIVE;
		m9e_dialect.diagnose(&t, r);
		if (r->panic[0] == '\0' && r->console[0] == '\0' &&
		    gone.object.origin.site == NULL)
			return;
		r->kind = M9_LOCK_MISUSE;
		m9e_sentence(r, "%s was freed without being destroyed",
		    lock_title(&t.lock).text);
		m9e_note(r, "made", gone.made_at);
		m9e_raise(r);
	}
}

static void
lock_freed(struct object *o, const struct m9e_report *block)
{
	struct m9e_report r;

	if (block != NULL)
		r = *block;
	lock_remove((struct lock *)o, M9E_LOCK_FREED_HELD,
	    block != NULL ? &r : NULL, "was freed while it was held");
}

static bool
lock_describe(const struct object *o, struct leftover *left)
{
	const struct lock *l = (const struct lock *)o;

	left->sort = l->sort;
	left->name = l->name[0] != '\0' ? l->name : NULL;
	left->state = LEFT_UNDESTROYED;
	return true;
}

void
m9e_lock_init(
    const void *address, const struct m9e_lock_spec *spec, m9e_site site)
{
	struct lock *l;

	thread_enter();
	if ((l = lock_find(address)) != NULL) {
		struct m9e_report r = { .site = site };

		lock_remove(l, M9E_LOCK_DESTROYED_HELD, &r,
		    "was initialised again while it was held");
	}
	if (!object_in_freed_block(address, spec->sort, site)) {
		l = host_zalloc(sizeof(*l));
		text_copy(l->name, sizeof(l->name),
		    spec->name != NULL ? spec->name : "");
		l->sort = spec->sort;
		l->flags = spec->flags;
		l->ipl = spec->ipl;
		l->order = witness_join(spec);
		l->epoch = epoch;
		l->made_at = site;
		if (m9e_dialect.destroys_locks)
			l->object.origin = origin_here(site);
		object_add(&l->object, &lock_objects, address);
	}
	giant_leave();
}

void
m9e_lock_adopt(
    const void *address, const struct m9e_lock_spec *spec, m9e_site site)
{
	struct lock *l;

	thread_enter();
	/* Another sort of lock may have lain at this address on the stack. */
	if ((l = lock_find(address)) == NULL ||
	    strcmp(l->sort, spec->sort) != 0) {
		m9e_lock_init(address, spec, site);
		/* Nobody initialised it, so nobody need destroy it. */
		if ((l = lock_find(address)) != NULL)
			l->object.origin.site = NULL;
	}
	giant_leave();
}

void
m9e_lock_destroy(const void *address, m9e_site site)
{
	struct m9e_report r = { .site = site };
	struct lock *l;

	thread_enter();
	if ((l = lock_require(address, "destroy", site)) != NULL)
		lock_remove(l, M9E_LOCK_DESTROYED_HELD, &r,
		    "was destroyed while it was held");
	giant_leave();
}

struct m9e_lock_status
m9e_lock_status(const void *address)
{
	struct m9e_lock_status status = { .name = "" };
	struct m9_thread *t = thread_enter();
	const struct lock *l = lock_find(address);

	if (l != NULL) {
		status = (struct m9e_lock_status){ .known = true,
			.fresh = l->epoch == epoch,
			.exclusive = l->holders != 0 && l->exclusive,
			.holders = l->holders,
			.flags = l->flags,
			.name = l->name };
		for (unsigned i = thread_frame(t)->first_held;
		     i < t->held_count; i++)
			status.mine += t->held[i].lock == l;
	}
	giant_leave();
	return status;
}

void
locks_reset(void)
{
	epoch++;
	witness_reset();
}
