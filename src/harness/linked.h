/*
 * What a build against a kernel tree has added to the program.  Each symbol
 * that nobody supplies is a trap: memory that may not be read, written or
 * called. The library is the files that were taken from the tree to supply the
 * others.
 */
#ifndef HARNESS_LINKED_H
#define HARNESS_LINKED_H

#include "host/library.h"

/* A trial run adds the name of each trap that it reaches to this file. */
#define REACHED_VARIABLE "MALLOC9_REACHED"

void traps_arm(bool);

/* Why the trap at an address was not taken from the tree, or "". */
const char *trap_explanation(const void *);

/* At boot, before any of its code has run; and again for a reset. */
void library_save(void);
void library_restore(void);

/* Call its initialisers. */
void library_boot(void);

#endif
