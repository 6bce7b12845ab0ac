/*
 * Finding stray writes in red zones and freed blocks, and deciding which block
 * they were aimed at.  The poison is restored as damage is reported, so it is
 * reported once.  Call these with giant held.
 */
#ifndef HEAP_DAMAGE_H
#define HEAP_DAMAGE_H

#include "engine/report.h"
#include "heap/arena.h"

/* How much of a block is filled with poison while it is free. */
size_t damage_poisoned_length(const struct ref *);

/* Poison the red zones of a large or guarded block. */
void damage_arm_large(const struct ref *);

/* Check a block that is being freed or reused, as verb says.  It may panic. */
void damage_check(const struct ref *, const char *verb, m9e_site);

/* Check every block of a span.  This never panics. */
void damage_audit(struct span *);

/*
 * Start a report on an access to an address in the heap, if it is a bad one.
 * The access is "read", "written" or "touched".
 */
bool damage_explain(const void *, const char *access, struct m9e_report *);

/* What a sentence calls a block: "a block of 96 bytes", "a 96-byte softc". */
struct noun {
	char text[128];
};

struct noun block_noun(const struct ref *);

/* The verb for releasing it: "freed", or a resource's, such as "unmapped". */
const char *block_ending(const struct ref *);

/* Fill in a block's type, size and history. */
void report_block(struct m9e_report *, const struct ref *);

#endif
