/* The blocks that a tree's own subsystems keep.  Call with giant held. */
#ifndef HEAP_LIBRARY_H
#define HEAP_LIBRARY_H

/* Mark them as kept before a leak check, and undo that after it. */
void library_blocks_keep(void);
void library_blocks_release(void);

#endif
