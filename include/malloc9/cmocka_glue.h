/* The workings of <malloc9/cmocka.h>; include that instead. */
#ifndef MALLOC9_CMOCKA_GLUE_H
#define MALLOC9_CMOCKA_GLUE_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <malloc9.h>

#ifdef __cplusplus
extern "C" {
#endif

#include <cmocka.h>

/*
 * An entry is an ordinary CMUnitTest with a mark for its state.  The group's
 * runner swaps each marked one for a wrapper.  Setup and teardown run inside
 * the test, between its reset and its leak check, and in each run of a sweep.
 */
/* clang-format off */
#define m9_unit_test(f) m9_unit_test_setup_teardown(f, NULL, NULL)
#define m9_unit_test_setup_teardown(f, setup, teardown) \
	{ #f, f, setup, teardown, (void *)&m9_cmocka_marks_[0] }

/* Sweep f.  A failed assertion says that the scenario's result is wrong. */
#define m9_sweep_test(f) m9_sweep_test_setup_teardown(f, NULL, NULL)
#define m9_sweep_test_setup_teardown(f, setup, teardown) \
	{ #f " (sweep)", f, setup, teardown, (void *)&m9_cmocka_marks_[1] }
/* clang-format on */

#define M9_FAIL_AT_(file, line, ...) \
	(print_error(__VA_ARGS__), _fail(file, line))

__attribute__((__weak__)) char m9_cmocka_marks_[2];

/* <stdlib.h> would bring in names that a driver may use for itself. */
char *m9_cmocka_getenv_(const char *) __asm__("getenv");
int m9_cmocka_setenv_(const char *, const char *, int) __asm__("setenv");
int m9_cmocka_unsetenv_(const char *) __asm__("unsetenv");

static struct {
	struct CMUnitTest *run;
	size_t count;
	CMFixtureFunction setup, teardown;
	void *group_state;
	void *state;
	int needs_teardown, ended, made_fatal;
} m9_cmocka_ __attribute__((__unused__));

static inline void
m9_cmocka_teardown_(const struct CMUnitTest *t)
{
	const int needed = m9_cmocka_.needs_teardown;

	m9_cmocka_.needs_teardown = 0;
	if (needed && t->teardown_func != NULL &&
	    t->teardown_func(&m9_cmocka_.state) != 0)
		M9_FAIL_AT_(t->name, 0, "its teardown failed\n");
}

static inline void
m9_cmocka_body_(const struct CMUnitTest *t)
{
	m9_cmocka_.state = m9_cmocka_.group_state;
	if (t->setup_func != NULL && t->setup_func(&m9_cmocka_.state) != 0)
		M9_FAIL_AT_(t->name, 0, "its setup failed\n");
	m9_cmocka_.needs_teardown = 1;
	t->test_func(&m9_cmocka_.state);
	m9_cmocka_teardown_(t);
}

/* A teardown still runs after a panic, but what it meets then is no news. */
static inline void
m9_cmocka_once_(const struct CMUnitTest *t)
{
	if (M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, m9_cmocka_body_(t)) != NULL)
		(void)M9_EXPECT(M9_ANY_KIND, m9_cmocka_teardown_(t));
}

static inline void
m9_cmocka_fatal_assertions_(int on)
{
	static const char variable[] = "CMOCKA_TEST_ABORT";

	if (on && m9_cmocka_getenv_(variable) == NULL)
		m9_cmocka_.made_fatal =
		    m9_cmocka_setenv_(variable, "1", 1) == 0;
	else if (!on && m9_cmocka_.made_fatal) {
		m9_cmocka_unsetenv_(variable);
		m9_cmocka_.made_fatal = 0;
	}
}

/* In a run, an assertion must end the process, not jump to the next test. */
static inline void
m9_cmocka_scenario_(void *test)
{
	m9_cmocka_fatal_assertions_(1);
	(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND,
	    m9_cmocka_body_((const struct CMUnitTest *)test));
	m9_cmocka_fatal_assertions_(0);
}

static inline void
m9_cmocka_test_(void **state)
{
	const struct CMUnitTest *t = (const struct CMUnitTest *)*state;
	const int is_sweep = t->initial_state == &m9_cmocka_marks_[1];
	int swept = 0;

	m9_cmocka_.ended = m9_cmocka_.needs_teardown = 0;
	m9_test_begin(t->name);
	if (is_sweep)
		swept = m9_sweep(m9_cmocka_scenario_, *state);
	/* If it could not be swept because it skips, let it do so here. */
	if (!is_sweep || swept == 2)
		m9_cmocka_once_(t);
	m9_cmocka_.ended = 1;
	if (m9_test_end(1) != 0 || swept != 0)
		M9_FAIL_AT_(t->name, 0, "malloc9: see the findings above\n");
}

/* cmocka calls this even after a failed assertion, or a skip. */
static inline int
m9_cmocka_after_(void **state)
{
	const struct CMUnitTest *t = (const struct CMUnitTest *)*state;

	if (m9_cmocka_.ended)
		return 0;
	m9_cmocka_fatal_assertions_(0);
	(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, m9_cmocka_teardown_(t));
	return m9_test_end(0) != 0 ? -1 : 0;
}

/* cmocka would put a group's state in the place of ours, so we hand it out. */
static inline int
m9_cmocka_group_setup_(void **state)
{
	int error;

	(void)state;
	error = m9_cmocka_.setup(&m9_cmocka_.group_state);
	for (size_t i = 0; i < m9_cmocka_.count; i++)
		if (m9_cmocka_.group_state != NULL &&
		    m9_cmocka_.run[i].test_func != m9_cmocka_test_)
			m9_cmocka_.run[i].initial_state =
			    m9_cmocka_.group_state;
	return error;
}

static inline int
m9_cmocka_group_teardown_(void **state)
{
	(void)state;
	return m9_cmocka_.teardown(&m9_cmocka_.group_state);
}

static inline int
m9_cmocka_run_(const char *name, const struct CMUnitTest *tests, size_t count,
    CMFixtureFunction setup, CMFixtureFunction teardown)
{
	struct CMUnitTest *run =
	    (struct CMUnitTest *)__builtin_alloca(count * sizeof(*run));

	for (size_t i = 0; i < count; i++) {
		run[i] = tests[i];
		if (tests[i].initial_state != &m9_cmocka_marks_[0] &&
		    tests[i].initial_state != &m9_cmocka_marks_[1])
			continue;
		run[i].test_func = m9_cmocka_test_;
		run[i].setup_func = NULL;
		run[i].teardown_func = m9_cmocka_after_;
		run[i].initial_state = (void *)(uintptr_t)&tests[i];
	}
	m9_cmocka_.run = run;
	m9_cmocka_.count = count;
	m9_cmocka_.setup = setup;
	m9_cmocka_.teardown = teardown;
	m9_cmocka_.group_state = NULL;
	return _cmocka_run_group_tests(name, run, count,
	    setup != NULL ? m9_cmocka_group_setup_ : NULL,
	    teardown != NULL ? m9_cmocka_group_teardown_ : NULL);
}

#define _cmocka_run_group_tests m9_cmocka_run_

#ifdef __cplusplus
}
#endif

#endif
