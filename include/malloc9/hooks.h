/* What the runners of <malloc9/cmocka.h> call.  None of it is for tests. */
#ifndef MALLOC9_HOOKS_H
#define MALLOC9_HOOKS_H

#include <malloc9.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

enum m9_verdict_ {
	M9_PASSED_,
	M9_FAILED_,
	M9_SKIPPED_,
	M9_NOTHING_TO_FAIL_,
	M9_NOT_MADE_, /* a sweep was refused, or could judge no run */
	M9_IN_A_RUN_
};

/*
 * m9_sweep() in steps.  Given M9_IN_A_RUN_, the caller runs the scenario,
 * checks it, and ends the run, which may end the process.
 */
enum m9_verdict_ m9_sweep_begin_(void);
enum m9_verdict_ m9_races_begin_(void); /* for m9_sweep_races() */
enum m9_verdict_ m9_sweep_check_(void);
void m9_sweep_end_(void);

/* In place of the last two, if a jump has left the scenario. */
void m9_sweep_abandon_(void);

/*
 * Call fn(arg) in a copy of this process, and return its result, or -1 if it
 * ended the copy.  Inside, m9_test_begin() keeps the blocks that were there.
 */
int m9_fresh_(int (*fn)(void *), void *arg);

/* Has the fresh option been given?  Asking counts as obeying it. */
int m9_fresh_wanted_(void);

/* Room for a message from a fresh test.  m9_fresh_() empties it first. */
#define M9_NOTE_SIZE_ 4096
char *m9_fresh_note_(void);

/* Collect what is printed from now on; stop, and return it. */
void m9_capture_(void);
const char *m9_captured_(void);

/* Where a failed cmocka assertion aborts, and so becomes a finding. */
enum m9_aborts_ {
	M9_ABORT_NOWHERE_,
	M9_ABORT_ON_THREADS_, /* should one abort the test's own, call fail */
	M9_ABORT_ANYWHERE_
};

void m9_assertions_(enum m9_aborts_, void (*fail)(void));

/* An assertion cannot jump from another thread, so it stops that one. */
int m9_on_test_thread_(void);
void m9_thread_failed_(const char *fmt, ...)
    __attribute__((__noreturn__, __format__(__printf__, 1, 2)));

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
