/*
 * Blocks with pages of their own: those over two pages, and guarded ones of
 * any size.  Call these with giant held.
 */
#ifndef HEAP_LARGE_H
#define HEAP_LARGE_H

#include "heap/arena.h"

/* An alignment of 0 is a page's.  The caller fills in the block's record. */
struct ref large_take(size_t size, size_t align);

/*
 * A block that ends at an unmapped page, or as near as its alignment lets it.
 * False if the host is running out of mappings.
 */
bool large_take_guarded(size_t size, size_t align, struct ref *);

void large_leave_out_of_dumps(const struct ref *);

/* Take back a block that has been marked free. */
void large_put(const struct ref *);

void large_reset(void);

#endif
