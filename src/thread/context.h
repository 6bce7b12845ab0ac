/* Interrupts, spl and critical sections. */
#ifndef THREAD_CONTEXT_H
#define THREAD_CONTEXT_H

#include "thread/thread.h"

/* The spl that a handler starts at. */
int context_ipl(enum m9e_level);

/* Call fn in a context of its own, and check what it leaves behind. */
void context_run(enum m9e_level, void (*fn)(void *), void *, m9e_site);

/* Call the rest with giant held. */

/* Report and undo any lock, spl or critical section still held "when". */
void context_check_balance(const char *when, m9e_site);

void context_unwind(struct m9_thread *, unsigned depth);

/*
 * Say why this context may not sleep, or may not even block on a lock, and
 * blame a held lock if one is the cause.  NULL if it may.
 */
const char *context_forbids(
    bool sleep, const void *interlock, struct m9e_held *blamed);

/* Raise the report that "what" is forbidden, for the reason given. */
void context_report(const char *what, const char *reason, struct m9e_trouble *,
    struct m9e_report *);

/* Op is about to touch user space. */
void context_may_fault(const char *op, m9e_site);

#endif
