#include <stdlib.h>

#include "engine/work.h"
#include "heap/left.h"
#include "heap/damage.h"
#include "heap/leak.h"
#include "heap/type.h"
#include "host/checker.h"
#include "host/giant.h"
#include "host/library.h"
#include "host/memory.h"
#include "host/stack.h"
#include "thread/clock.h"
#include "thread/stale.h"

struct list {
	struct leftover *at;
	size_t count, room;
	left_filter *filter;
	void *arg;
};

static void
consider(struct list *list, struct leftover *l)
{
	if (l->argument_of != NULL && l->state == LEFT_PENDING)
		l->argument = l->argument_of(l->address);
	if (!list->filter(l, list->arg))
		return;
	if (list->count == list->room) {
		list->room = list->room * 2 + 8;
		list->at = host_grow(list->at, list->room, sizeof(*l));
	}
	list->at[list->count++] = *l;
}

/* A lock or a pool that lies in a block is judged when the block is freed. */
static bool
goes_with_block(const struct leftover *l)
{
	return l->state == LEFT_UNDESTROYED && arena_span(l->address) != NULL;
}

static void
list_objects(struct list *list)
{
	struct leftover l;

	for (struct object *o = NULL;
	     (o = object_next(o, NULL, SIZE_MAX)) != NULL;)
		if (object_describe(o, &l) && !goes_with_block(&l))
			consider(list, &l);
}

static void
list_threads(struct list *list)
{
	struct m9_thread *t;

	LIST_FOREACH(t, &threads, link)
		if (t->origin.site != NULL && !t->ended && t != thread_self())
			consider(list,
			    &(struct leftover){ .origin = &t->origin,
				.sort = "kernel thread",
				.name = t->name[0] != '\0' ? t->name : NULL,
				.argument = t->described_arg,
				.state = LEFT_RUNNING });
}

static void
list_types(struct list *list)
{
	for (size_t i = 0; i < type_count; i++) {
		struct m9e_type *t = types[i];
		struct leftover l = { .origin = &t->object.origin,
			.sort = t->spec.family != M9E_POOL ? "malloc type" :
			    t->spec.key == t->data	   ? "zone" :
							     "pool",
			.name = t->name,
			.address = t->spec.key,
			.state = LEFT_UNDESTROYED };

		if (m9e_type_fresh(t) && l.origin->site != NULL && !t->kept &&
		    t->spec.family != M9E_RESOURCE && !goes_with_block(&l))
			consider(list, &l);
	}
}

static int
compare_ages(const void *a, const void *b)
{
	const uint64_t x = ((const struct leftover *)a)->origin->serial;
	const uint64_t y = ((const struct leftover *)b)->origin->serial;

	return (x > y) - (x < y);
}

/* Oldest first, so that the order does not depend on addresses. */
static void
list_all(struct list *list)
{
	list->count = 0;
	list_objects(list);
	list_threads(list);
	list_types(list);
	if (list->count > 1)
		qsort(list->at, list->count, sizeof(list->at[0]), compare_ages);
}

static bool
argument_is_freed(const struct leftover *l, struct ref *ref)
{
	return arena_find(l->argument, ref) && !block_is_live(ref->block);
}

static void
report(const struct leftover *l, const char *when, m9e_site site)
{
	static const char *const fates[] = { [LEFT_PENDING] =
						 "was still pending",
		[LEFT_RUNNING] = "was still running",
		[LEFT_UNDESTROYED] = "had not been destroyed" };
	struct m9e_report r = { .kind = M9_LEAK,
		.site = host_in_simulator(site) ? NULL : site,
		.verb = "ended" };
	struct noun title = resource_noun(l->sort);
	struct ref ref;
	const bool dangles = argument_is_freed(l, &ref);

	if (l->name != NULL)
		m9e_format(title.text, sizeof(title.text), "%s \"%s\"", l->sort,
		    l->name);
	if (dangles) {
		r.kind = M9_USE_AFTER_FREE;
		report_block(&r, &ref);
	} else
		r.address = l->address;
	m9e_sentence(&r, "%s %s when %s%s", title.text, fates[l->state], when,
	    dangles ? ", and its argument had been freed" : "");
	if (l->latest != NULL)
		m9e_note(&r, "scheduled", l->latest);
	else
		m9e_note(&r, "made", l->origin->site);
	report_post_mortem(&r);
	l->origin->site = NULL;
	if (l->state == LEFT_PENDING)
		m9e_work_cancel(l->address);
}

static void
report_pending(struct list *list, const char *when, m9e_site site)
{
	for (size_t i = 0; i < list->count; i++)
		if (list->at[i].state == LEFT_PENDING)
			report(&list->at[i], when, site);
}

void
left_report(const char *when, m9e_site site, left_filter *filter, void *arg)
{
	struct list list = { .filter = filter, .arg = arg };
	bool running = false;

	if (settings.checks != CHECKS_STRICT)
		return;
	stale_check_frames();
	list_all(&list);
	for (size_t i = 0; i < list.count; i++)
		running |= list.at[i].state == LEFT_RUNNING;
	report_pending(&list, when, site);
	free(list.at);
	/* A thread that has said goodbye may not have reached its exit yet. */
	if (running && !clock_is_settled())
		clock_settle(site);
	list = (struct list){ .filter = filter, .arg = arg };
	list_all(&list);
	for (size_t i = 0; i < list.count; i++)
		report(&list.at[i], when, site);
	free(list.at);
}

static bool
dangles(const struct leftover *l, void *unused)
{
	struct ref ref;

	(void)unused;
	return l->state == LEFT_PENDING && argument_is_freed(l, &ref);
}

void
left_check_work(const char *when)
{
	struct list list = { .filter = dangles };

	if (settings.checks != CHECKS_STRICT)
		return;
	stale_check_frames();
	list_objects(&list);
	report_pending(&list, when, NULL);
	free(list.at);
}

/*
 * Devices
 */

struct pointer_search {
	const void *sought;
	bool found;
};

static CHECKER_BLIND void
search_range(const char *start, size_t size, void *search)
{
	const uintptr_t end = (uintptr_t)start + size;
	struct pointer_search *s = search;

	checker_mute(true);
	for (uintptr_t at = round_up((uintptr_t)start, sizeof(void *));
	     at + sizeof(void *) <= end && !s->found; at += sizeof(void *))
		if (*(const void *const *)at == s->sought)
			s->found = true;
	checker_mute(false);
}

static void
search_block(const struct ref *ref, void *search)
{
	search_range(ref->start, ref->size, search);
}

static void
search_variables(const char *start, size_t size, void *search)
{
	for (size_t n; size != 0; start += n, size -= n) {
		n = M9E_PAGE_SIZE - (uintptr_t)start % M9E_PAGE_SIZE;
		n = n < size ? n : size;
		/* The traps of missing symbols lie among them. */
		if (host_trap_at(start) == NULL &&
		    host_trap_at(start + n - 1) == NULL)
			search_range(start, n, search);
	}
}

static bool
is_pointed_to(const void *p)
{
	struct pointer_search s = { p, false };

	host_each_variable_range(search_variables, &s);
	arena_each_live(search_block, &s);
	return s.found;
}

struct device_mark {
	uint64_t serial;
	bool alone;
};

static bool
is_in_devices_block(const void *p, const struct device_mark *mark)
{
	struct ref ref;

	return arena_find(p, &ref) &&
	    (!block_is_live(ref.block) ||
		(mark->alone && !leak_is_excused(&ref)));
}

/* A zone has no memory of the driver's, so see whether its handle is lost. */
static bool
is_devices(const struct leftover *l, void *device_mark)
{
	const struct device_mark *mark = device_mark;
	const struct m9e_type *zone;

	if (l->origin->serial <= mark->serial || l->origin->at_boot)
		return false;
	if (l->state != LEFT_UNDESTROYED)
		return is_in_devices_block(l->address, mark) ||
		    is_in_devices_block(l->argument, mark);
	zone = m9e_type_find(l->address);
	return zone != NULL && zone->spec.key == zone->data &&
	    !is_pointed_to(l->address);
}

void
left_by_device(uint64_t mark, bool alone, const char *when, m9e_site site)
{
	left_report(
	    when, site, is_devices, &(struct device_mark){ mark, alone });
}
