/* Catching panics. */
#ifndef REPORT_PANIC_H
#define REPORT_PANIC_H

#include "report/finding.h"

/* The layers above say what a panic does to them. */
struct panic_policy {
	/* How many interrupt handlers this thread is inside. */
	unsigned (*depth)(void);

	/* Drop what this thread holds, and leave handlers down to depth. */
	void (*unwind)(unsigned depth);

	/* Nothing catches it.  Returning means that the program must end. */
	void (*uncaught)(struct finding *);
};

extern struct panic_policy panic_policy;

/* Unwind to the innermost catch.  Call these two with giant held. */
_Noreturn void panic_throw(struct finding *);

/* As panic_throw(), but if nothing catches it, drop giant and return. */
void panic_try_throw(struct finding *);

/*
 * Throw on this thread a panic that stopped another.  If it is forgivable, then
 * a catch keeps it from failing the test.
 */
_Noreturn void panic_rethrow(struct finding *, bool forgivable);

/* Is a test waiting for a finding like this?  If so, hand it over. */
bool panic_expects(enum m9_kind, bool panicked);
void panic_satisfy(struct finding *);

/* Forget the catches that a test framework has jumped out of. */
void panic_forget_catches(const void *live_frame);

/* Forget those of the threads that a fork did not copy. */
void panic_forked(void);

/* The findings are about to be freed. */
void panic_reset(void);

#endif
