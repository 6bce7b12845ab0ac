/*
 * When an assertion fails off the test's thread, cmocka exits without a word.
 * With CMOCKA_TEST_ABORT set it prints the message and aborts, which can be
 * caught.  So that variable is set while any of the simulator's threads runs.
 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <malloc9/hooks.h>

#include "harness/assertion.h"
#include "harness/sweep/run.h"
#include "host/giant.h"
#include "host/signals.h"
#include "report/panic.h"
#include "report/site.h"
#include "thread/thread.h"

#define NAME "CMOCKA_TEST_ABORT"

/* It is in the environment itself, as setenv(3) would race with readers. */
static char variable[] = NAME "=0"; /* [G] */
static char *const value = &variable[sizeof(variable) - 2];

static void (*fail_test)(void); /* [G] */
static bool failed;		/* [G] */

static _Noreturn void
stop_thread(struct m9e_report *r, m9e_site caller)
{
	giant_enter();
	failed = true;
	r->kind = M9_PANIC;
	r->verb = "failed";
	r->site = site_of_caller(caller);
	panic_throw(finding_record(r, true));
}

static void
aborted(void)
{
	struct m9e_report r = { 0 };
	void (*const fail)(void) = fail_test;

	if (*value == '0')
		return;
	if (thread_is_tester()) {
		m9_assertions_(M9_ABORT_NOWHERE_, NULL);
		fail();
	}
	/* A sweep expects assertions to fail, but not assert(3). */
	if (host_stack_has_library("libcmocka"))
		sweep_run_assertion_failed();
	m9e_sentence(&r, "an assertion failed in a task or kernel thread");
	stop_thread(&r, M9E_CALLER);
}

static void
follow_threads(bool running)
{
	if (running)
		host_catch_abort(aborted);
	if (*value != (running ? '1' : '0'))
		*value = running ? '1' : '0';
}

void
m9_assertions_(enum m9_aborts_ where, void (*fail)(void))
{
	const char *given;

	giant_enter();
	host_catch_abort(NULL);
	thread_listener = NULL;
	fail_test = fail;
	*value = where == M9_ABORT_ANYWHERE_ ? '1' : '0';
	if ((given = getenv(NAME)) == value && where == M9_ABORT_NOWHERE_)
		unsetenv(NAME);
	else if (given == NULL && where != M9_ABORT_NOWHERE_)
		putenv(variable);
	if (where == M9_ABORT_ON_THREADS_ && getenv(NAME) == value)
		thread_listener = follow_threads;
	giant_leave();
}

int
m9_on_test_thread_(void)
{
	return thread_is_tester();
}

void
m9_thread_failed_(const char *fmt, ...)
{
	struct m9e_report r = { 0 };
	va_list ap;

	sweep_run_assertion_failed();
	va_start(ap, fmt);
	vsnprintf(r.sentence, sizeof(r.sentence), fmt, ap);
	va_end(ap);
	stop_thread(&r, M9E_CALLER);
}

bool
assertion_has_failed(void)
{
	const bool had = failed;

	failed = false;
	return had;
}
