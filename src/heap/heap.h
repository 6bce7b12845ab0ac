/* The heap as a whole, for the harness.  Call these with giant held. */
#ifndef HEAP_HEAP_H
#define HEAP_HEAP_H

#include "engine/report.h"
#include "pressure/usage.h"

/* [G] Whether the guard option has matched a block; NULL if it takes all. */
extern struct usage *guard_usage;

void heap_boot(void);

/* Follow a change of settings. */
void heap_configure(void);

void heap_reset(void);

/* Report all damage, and with leaks, every block that is not kept. */
void heap_audit(bool leaks, const char *when);

void heap_keep_all(void);

/* The kernel has run its start-up code, whose blocks are no leaks. */
void heap_booted(void);

/* Tell a checker that the kept blocks are no leaks either. */
void heap_exit(void);

#endif
