#include <stdlib.h>
#include <string.h>

#include "cycle/leaks.h"
#include "cycle/subject.h"
#include "harness/check.h"
#include "heap/arena.h"
#include "heap/left.h"
#include "heap/type.h"
#include "host/checker.h"
#include "host/giant.h"
#include "host/library.h"
#include "host/memory.h"
#include "machine/device.h"
#include "machine/mapping.h"
#include "report/site.h"

/* [G] The blocks that count as kept for one check. */
static struct ref *reached;
static size_t count, room;

static void
reach(const void *p)
{
	struct ref ref;

	if (!arena_find(p, &ref) || ref.block->state != BLOCK_LIVE)
		return;
	ref.block->state = BLOCK_KEPT;
	if (count == room)
		reached = host_grow(reached, room = room * 2 + 64, sizeof(ref));
	reached[count++] = ref;
}

static CHECKER_BLIND void
scan(const char *start, const char *end)
{
	checker_mute(true);
	for (uintptr_t at = round_up((uintptr_t)start, sizeof(void *));
	     at + sizeof(void *) <= (uintptr_t)end; at += sizeof(void *))
		reach(*(const void *const *)at);
	checker_mute(false);
}

/* A tentative definition lies outside the ranges, so go by its symbol too. */
static void
scan_variables(void)
{
	const struct m9e_symbol *s;

	for (size_t i = 0; i < M9E_COUNT(subject->variables); i++)
		scan(subject->variables[i].start, subject->variables[i].end);
	for (size_t i = 0; (s = m9e_symbol(i)) != NULL; i++)
		if (s->sort == M9E_VARIABLE)
			scan(s->address, (char *)s->address + sizeof(void *));
}

/* Call this with giant held.  It drops it. */
static void
check_the_rest(const char *when, bool detached)
{
	for (size_t i = 0; i < count; i++)
		scan(reached[i].start, reached[i].start + reached[i].size);
	if (detached)
		left_by_device(device_latest->mark, true, when, NULL);
	giant_leave();
	check_all(true, when);
	giant_enter();
	while (count != 0)
		if (reached[--count].block->state == BLOCK_KEPT)
			reached[count].block->state = BLOCK_LIVE;
	giant_leave();
}

void
leaks_note(struct live_blocks *b)
{
	giant_enter();
	live_blocks_note(b);
	giant_leave();
}

/* A mapping is known by an address of something else, so none points to it. */
static bool
is_mapping(const struct ref *ref)
{
	return types[ref->block->type]->spec.family == M9E_RESOURCE &&
	    ref->size <= sizeof(void *);
}

/* The tree's code may keep DMA memory mapped; if that is lost, it is named. */
static void
keep_if_librarys_mapping(const struct ref *ref, void *unused)
{
	(void)unused;
	if (is_mapping(ref) &&
	    strcmp(types[ref->block->type]->spec.name, DMA_MAPPING) == 0 &&
	    host_in_library(site_top(ref->block->allocated)))
		reach(ref->start);
}

static void
start_from(const struct ref *ref, void *unused)
{
	(void)unused;
	if (block_is_kept(ref->block))
		scan(ref->start, ref->start + ref->size);
	else if (is_mapping(ref))
		reach(ref->start);
}

void
leaks_while_attached(struct live_blocks *b)
{
	m9_settle();
	giant_enter();
	for (size_t i = 0; i < b->count; i++)
		reach(b->starts[i]);
	free(b->starts);
	arena_each_live(start_from, NULL);
	scan_variables();
	check_the_rest("the device had been closed", false);
}

void
leaks_after_detach(const struct m9e_driver *driver, const char *when)
{
	m9_settle();
	giant_enter();
	if (driver->sort == M9E_PCI_DRIVER)
		scan_variables();
	arena_each_live(keep_if_librarys_mapping, NULL);
	check_the_rest(when, true);
}
