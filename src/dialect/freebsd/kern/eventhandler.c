/*
 * EVENTHANDLER(9).  A tree's macros walk a list themselves, so el_lock guards
 * it, and while el_runcount is not 0 an entry is only marked as dead.  Lists
 * are added under m9e_enter(), and outlive a reset, emptied.
 */
#include "dialect/freebsd/freebsd.h"

#include <sys/eventhandler.h>

#define EVENTS_MAX 256

/* The shape that EVENTHANDLER_DECLARE() gives every entry. */
struct handler {
	struct eventhandler_entry entry;
	void *function;
};

static struct eventhandler_list events[EVENTS_MAX];
static size_t event_count;

static struct malloc_type handler_type = { .ks_mark = TYPE_MARK,
	.ks_shortdesc = "eventhandler" };

static void
lock(struct eventhandler_list *l, m9e_site site)
{
	m9e_lock_acquire(&l->el_lock, M9E_EXCLUSIVE, site);
}

static void
unlock(struct eventhandler_list *l, m9e_site site)
{
	m9e_lock_release(&l->el_lock, M9E_EXCLUSIVE, site);
}

static struct eventhandler_list *
find(const char *name)
{
	struct eventhandler_list *found = NULL;

	m9e_enter();
	for (size_t i = 0; i < event_count && found == NULL; i++)
		if (same_text(events[i].el_name, name))
			found = &events[i];
	m9e_leave();
	return found;
}

static struct eventhandler_list *
find_or_add(const char *name, m9e_site site)
{
	const struct m9e_lock_spec spec = { .name = name,
		.sort = SLEEP_MUTEX,
		.flags = M9E_LOCK_NOSLEEP,
		.class_name = "eventhandler list" };
	struct eventhandler_list *l;

	m9e_enter();
	if ((l = find(name)) == NULL) {
		if (event_count == EVENTS_MAX)
			m9e_panic(
			    site, "the program has over %d events", EVENTS_MAX);
		l = &events[event_count++];
		l->el_name = __DECONST(char *, name);
#ifdef EHL_INITTED
		l->el_flags = EHL_INITTED;
#endif
		TAILQ_INIT(&l->el_entries);
		lock_object_init(&l->el_lock.lock_object, &spec, true, NULL);
	}
	m9e_leave();
	return l;
}

void
events_reset(void)
{
	for (size_t i = 0; i < event_count; i++) {
		events[i].el_runcount = 0;
		TAILQ_INIT(&events[i].el_entries);
	}
}

struct eventhandler_list *
KERNEL(eventhandler_create_list)(const char *name)
{
	return find_or_add(name, M9E_CALLER);
}

struct eventhandler_list *
KERNEL(eventhandler_find_list)(const char *name)
{
	struct eventhandler_list *l = find(name);

	if (l != NULL)
		lock(l, M9E_CALLER);
	return l;
}

eventhandler_tag
KERNEL(eventhandler_register)(struct eventhandler_list *l, const char *name,
    void *function, void *arg, int priority)
{
	struct handler *h =
	    malloc_for(sizeof(*h), &handler_type, M_WAITOK, M9E_CALLER);
	eventhandler_tag later;

	m9e_label(h, "event handler", "deregistered");
	if (priority == EHE_DEAD_PRIORITY)
		m9e_rule_panics(M9_BAD_FLAGS, M9E_CALLER,
		    "a priority of -1 marks an event handler as dead",
		    "eventhandler_register: handler for %s registered with "
		    "dead priority",
		    name);
	*h = (struct handler){ { .ee_priority = priority, .ee_arg = arg },
		function };
	if (l == NULL)
		l = find_or_add(name, M9E_CALLER);
	lock(l, M9E_CALLER);
	later = TAILQ_FIRST(&l->el_entries);
	while (later != NULL && later->ee_priority <= priority)
		later = TAILQ_NEXT(later, ee_link);
	if (later != NULL)
		TAILQ_INSERT_BEFORE(later, &h->entry, ee_link);
	else
		TAILQ_INSERT_TAIL(&l->el_entries, &h->entry, ee_link);
	unlock(l, M9E_CALLER);
	return &h->entry;
}

static void
bury_dead(struct eventhandler_list *l, m9e_site site)
{
	for (eventhandler_tag e = TAILQ_FIRST(&l->el_entries), next; e != NULL;
	     e = next) {
		next = TAILQ_NEXT(e, ee_link);
		if (e->ee_priority == EHE_DEAD_PRIORITY) {
			TAILQ_REMOVE(&l->el_entries, e, ee_link);
			free_for(e, &handler_type, site);
		}
	}
	m9e_wakeup(l, M9E_ALL);
}

void
KERNEL(eventhandler_prune_list)(struct eventhandler_list *l)
{
	bury_dead(l, M9E_CALLER);
}

/* A NULL tag stands for every handler. */
void
KERNEL(eventhandler_deregister)(
    struct eventhandler_list *l, eventhandler_tag tag)
{
	bool found = tag == NULL;

	for (eventhandler_tag e = TAILQ_FIRST(&l->el_entries); e != NULL;
	     e = TAILQ_NEXT(e, ee_link))
		if (tag == NULL || e == tag) {
			e->ee_priority = EHE_DEAD_PRIORITY;
			found = true;
		}
	if (!found)
		m9e_rule_broken(M9_INVALID_FREE, M9E_CALLER,
		    "the tag given is not registered for the event %s",
		    l->el_name);
	while (l->el_runcount != 0)
		sleep_on(l, &l->el_lock.lock_object, 0, "evhrm", M9E_FOREVER,
		    M9E_CALLER);
	bury_dead(l, M9E_CALLER);
	unlock(l, M9E_CALLER);
}

eventhandler_tag
KERNEL(_eventhandler_next)(const char *name, eventhandler_tag e)
{
	struct eventhandler_list *l = find(name);

	if (l == NULL)
		return NULL;
	lock(l, M9E_CALLER);
	if (e == NULL)
		l->el_runcount++;
	e = e == NULL ? TAILQ_FIRST(&l->el_entries) : TAILQ_NEXT(e, ee_link);
	while (e != NULL && e->ee_priority == EHE_DEAD_PRIORITY)
		e = TAILQ_NEXT(e, ee_link);
	if (e == NULL && --l->el_runcount == 0)
		bury_dead(l, M9E_CALLER);
	unlock(l, M9E_CALLER);
	return e;
}
