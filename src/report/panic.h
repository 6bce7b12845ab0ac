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

/* The same, but return, with giant dropped, rather than abort. */
void panic_try_throw(struct finding *);

/* Throw here what stopped another thread.  A catch forgives it if asked. */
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
