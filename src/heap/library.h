/* The blocks that a tree's own subsystems keep.  Call with giant held. */
#ifndef HEAP_LIBRARY_H
#define HEAP_LIBRARY_H

/* Count them as kept for one leak check, and then no more. */
void library_blocks_keep(void);
void library_blocks_release(void);

#endif
