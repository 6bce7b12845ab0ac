/* Blocks that outlive their test or their type.  Call with giant held. */
#ifndef HEAP_LEAK_H
#define HEAP_LEAK_H

#include "heap/damage.h"

bool leak_is_excused(const struct ref *);

/* One finding for each site and type.  A block is reported only once. */
void leaks_report(const char *when);

typedef bool leak_filter(const struct ref *, void *);

void leaks_report_some(const char *when, leak_filter *, void *);

/* The blocks that are live now were made by the kernel's start-up code. */
void leaks_excuse_boot(void);

/* What a sentence calls a resource: "an interrupt handler", "DMA memory". */
struct noun resource_noun(const char *name);

/*
 * A snapshot of the live blocks.  live_blocks_keep_newer() marks as kept every
 * block that has been allocated since, and frees the snapshot.
 */
struct live_blocks {
	const void **starts; /* in order */
	size_t count;
	size_t passed;
};

void live_blocks_note(struct live_blocks *);
bool live_blocks_have(const struct live_blocks *, const void *start);
void live_blocks_keep_newer(struct live_blocks *);

#endif
