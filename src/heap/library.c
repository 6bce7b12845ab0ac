/*
 * A subsystem grows its tables as it is used, and never shrinks them.  So a
 * block is no leak if the library allocated it and can still reach it, through
 * blocks of its own.  But what it returns to the driver, as if_alloc() does an
 * ifnet, is the driver's to free, even while the library has it on a list.
 */
#include <stdlib.h>

#include "heap/arena.h"
#include "heap/library.h"
#include "host/checker.h"
#include "host/library.h"
#include "host/memory.h"
#include "report/site.h"

static struct ref *found; /* [G] */
static size_t count;	  /* [G] */

static bool
is_librarys(const struct ref *ref)
{
	struct trail trail;
	size_t own;

	if (!host_in_library(site_top(ref->block->allocated)))
		return false;
	site_trail(ref->block->allocated, &trail);
	own = trail_own(&trail);
	return own == 0 || trail.frames[own - 1]->result_size != ref->size;
}

static CHECKER_BLIND void
scan(const char *start, size_t size)
{
	const uintptr_t end = (uintptr_t)start + size;
	struct ref ref;

	checker_mute(true);
	for (uintptr_t at = round_up((uintptr_t)start, sizeof(void *));
	     at + sizeof(void *) <= end; at += sizeof(void *)) {
		if (!arena_find(*(const void *const *)at, &ref) ||
		    ref.block->state != BLOCK_LIVE || !is_librarys(&ref))
			continue;
		ref.block->state = BLOCK_KEPT;
		found = host_grow(found, count + 1, sizeof(ref));
		found[count++] = ref;
	}
	checker_mute(false);
}

/* What it allocated at boot is kept already, and may point to more. */
static void
scan_if_kept(const struct ref *ref, void *unused)
{
	(void)unused;
	if (block_is_kept(ref->block) &&
	    host_in_library(site_top(ref->block->allocated)))
		scan(ref->start, ref->size);
}

void
library_blocks_keep(void)
{
	if (!host_has_library())
		return;
	arena_each_live(scan_if_kept, NULL);
	for (size_t i = 0; i < HOST_LIBRARY_RANGES; i++)
		scan(host_library_variables(i).start,
		    host_library_variables(i).size);
	for (size_t i = 0; i < count; i++)
		scan(found[i].start, found[i].size);
}

void
library_blocks_release(void)
{
	while (count != 0)
		found[--count].block->state = BLOCK_LIVE;
	free(found);
	found = NULL;
}
