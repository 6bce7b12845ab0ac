/* The workings of <malloc9/cmocka.h>; include that instead. */
#ifndef MALLOC9_CMOCKA_GLUE_H
#define MALLOC9_CMOCKA_GLUE_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <malloc9/hooks.h>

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

/* The same, in a copy of the process, which no other test has changed. */
#define m9_fresh_test(f) m9_fresh_test_setup_teardown(f, NULL, NULL)
#define m9_fresh_test_setup_teardown(f, setup, teardown) \
	{ #f, f, setup, teardown, (void *)&m9_cmocka_fresh_mark_ }

/* Sweep f.  A failed assertion says that the scenario's result is wrong. */
#define m9_sweep_test(f) m9_sweep_test_setup_teardown(f, NULL, NULL)
#define m9_sweep_test_setup_teardown(f, setup, teardown) \
	{ #f " (sweep)", f, setup, teardown, (void *)&m9_cmocka_marks_[1] }

/* The same, in many orders of its threads, timers, tasks and interrupts. */
#define m9_race_test(f) m9_race_test_setup_teardown(f, NULL, NULL)
#define m9_race_test_setup_teardown(f, setup, teardown) \
	{ #f " (races)", f, setup, teardown, (void *)&m9_cmocka_race_mark_ }
/* clang-format on */

#define M9_FAIL_AT_(file, line, ...) \
	(print_error(__VA_ARGS__), _fail(file, line))

__attribute__((__weak__)) char m9_cmocka_marks_[2];

__attribute__((__weak__)) char m9_cmocka_fresh_mark_;

__attribute__((__weak__)) char m9_cmocka_race_mark_;

/* Where stop() goes, on a thread that is running one of these tests. */
__attribute__((__weak__)) __thread jmp_buf *m9_cmocka_stop_at_;

static struct {
	struct CMUnitTest *run;
	size_t count;
	CMFixtureFunction setup, teardown;
	void *group_state;
	void *state;
	const char *name;
	int needs_teardown, ended, in_run, run_is_over;
} m9_cmocka_ __attribute__((__unused__));

#ifdef stop
/* cmocka's own would skip the leak check, and abort in a sweep. */
static inline __attribute__((__noreturn__)) void
m9_cmocka_stop_(void)
{
	if (m9_cmocka_stop_at_ != NULL)
		longjmp(*m9_cmocka_stop_at_, 1);
	_stop();
	__builtin_unreachable();
}
#define _stop m9_cmocka_stop_
#endif

static inline int
m9_cmocka_is_swept_(const struct CMUnitTest *t)
{
	return t->initial_state == &m9_cmocka_marks_[1] ||
	    t->initial_state == &m9_cmocka_race_mark_;
}

static inline int
m9_cmocka_is_ours_(const struct CMUnitTest *t)
{
	return t->initial_state == &m9_cmocka_marks_[0] ||
	    m9_cmocka_is_swept_(t) ||
	    t->initial_state == &m9_cmocka_fresh_mark_;
}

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
	jmp_buf stopped;

	m9_cmocka_.state = m9_cmocka_.group_state;
	if (m9_cmocka_.state == NULL && !m9_cmocka_is_ours_(t))
		m9_cmocka_.state = t->initial_state;
	if (t->setup_func != NULL && t->setup_func(&m9_cmocka_.state) != 0)
		M9_FAIL_AT_(t->name, 0, "its setup failed\n");
	m9_cmocka_.needs_teardown = 1;
	m9_cmocka_stop_at_ = &stopped;
	if (setjmp(stopped) == 0 && t->test_func != NULL)
		t->test_func(&m9_cmocka_.state);
	m9_cmocka_stop_at_ = NULL;
	m9_cmocka_teardown_(t);
}

/* Return whether a panic stopped it. */
static inline int
m9_cmocka_try_(const struct CMUnitTest *t)
{
	const int stopped =
	    M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, m9_cmocka_body_(t)) != NULL;

	m9_cmocka_stop_at_ = NULL;
	return stopped;
}

static inline void
m9_cmocka_fail_(void)
{
	_fail(m9_cmocka_.name, 0);
}

/* With nothing open, a panic that stopped the test was a suppressed one. */
static inline void
m9_cmocka_conclude_(enum m9_verdict_ verdict)
{
	size_t open;

	m9_cmocka_.ended = 1;
	open = m9_test_end(1);
	m9_assertions_(M9_ABORT_NOWHERE_, NULL);
	if (open != 0 || verdict == M9_FAILED_)
		M9_FAIL_AT_(
		    m9_cmocka_.name, 0, "malloc9: see the findings above\n");
	if (verdict == M9_NOT_MADE_)
		M9_FAIL_AT_(m9_cmocka_.name, 0,
		    "malloc9: the sweep has no verdict; see above\n");
	if (verdict != M9_PASSED_)
		_skip(m9_cmocka_.name, 0);
}

/* A teardown still runs after a panic, but what it meets then is no news. */
static inline void
m9_cmocka_once_(const struct CMUnitTest *t)
{
	int stopped;

	m9_assertions_(M9_ABORT_ON_THREADS_, m9_cmocka_fail_);
	if ((stopped = m9_cmocka_try_(t)))
		(void)M9_EXPECT(M9_ANY_KIND, m9_cmocka_teardown_(t));
	m9_cmocka_conclude_(stopped ? M9_SKIPPED_ : M9_PASSED_);
}

/*
 * In a run, an assertion must end the process, not jump to the next test.  One
 * with no finding ends only after cmocka has looked for unmet mocks.
 */
static inline void
m9_cmocka_sweep_(const struct CMUnitTest *t)
{
	enum m9_verdict_ verdict = t->initial_state == &m9_cmocka_race_mark_ ?
	    m9_races_begin_() :
	    m9_sweep_begin_();
	int stopped;

	if (verdict == M9_IN_A_RUN_) {
		m9_cmocka_.in_run = 1;
		m9_assertions_(M9_ABORT_ANYWHERE_, NULL);
		stopped = m9_cmocka_try_(t);
		if ((verdict = m9_sweep_check_()) == M9_PASSED_ && !stopped) {
			m9_cmocka_.run_is_over = 1;
			return;
		}
		m9_sweep_end_();
		verdict = verdict == M9_PASSED_ ? M9_SKIPPED_ : verdict;
	}
	m9_cmocka_conclude_(verdict);
}

static inline void
m9_cmocka_test_(void **state)
{
	const struct CMUnitTest *t = (const struct CMUnitTest *)*state;

	m9_cmocka_.name = t->name;
	m9_cmocka_.ended = m9_cmocka_.needs_teardown = 0;
	m9_cmocka_.in_run = m9_cmocka_.run_is_over = 0;
	m9_test_begin(t->name);
	if (m9_cmocka_is_swept_(t))
		m9_cmocka_sweep_(t);
	else
		m9_cmocka_once_(t);
}

/* cmocka calls this even after a failed assertion, or a skip. */
static inline int
m9_cmocka_after_(void **state)
{
	const struct CMUnitTest *t = (const struct CMUnitTest *)*state;

	m9_cmocka_stop_at_ = NULL;
	if (m9_cmocka_.ended)
		return 0;
	m9_assertions_(M9_ABORT_NOWHERE_, NULL);
	if (m9_cmocka_.run_is_over)
		m9_sweep_end_();
	else {
		(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, m9_cmocka_teardown_(t));
		if (m9_cmocka_.in_run)
			m9_sweep_abandon_();
	}
	return m9_test_end(m9_cmocka_.run_is_over) != 0 ? -1 : 0;
}

static inline struct CMUnitTest
m9_cmocka_wrap_(const struct CMUnitTest *t, CMUnitTestFunction test,
    CMFixtureFunction after)
{
	const struct CMUnitTest wrapped = { t->name, test, NULL, after,
		(void *)(uintptr_t)t };

	return wrapped;
}

#include <malloc9/cmocka_fresh.h>

/* cmocka would put a group's state in the place of ours, so we hand it out. */
static inline int
m9_cmocka_group_setup_(void **state)
{
	int error;

	(void)state;
	error = m9_cmocka_.setup(&m9_cmocka_.group_state);
	for (size_t i = 0; i < m9_cmocka_.count; i++)
		if (m9_cmocka_.group_state != NULL &&
		    m9_cmocka_.run[i].test_func != m9_cmocka_test_ &&
		    m9_cmocka_.run[i].test_func != m9_cmocka_fresh_)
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
	size_t next = 0;

	/* Fresh tests go first, before any other has changed this process. */
	for (size_t i = 0; i < count; i++)
		if (m9_cmocka_is_fresh_(tests, count, i))
			run[next++] =
			    m9_cmocka_wrap_(&tests[i], m9_cmocka_fresh_, NULL);
	for (size_t i = 0; i < count; i++)
		if (!m9_cmocka_is_fresh_(tests, count, i))
			run[next++] = !m9_cmocka_is_ours_(&tests[i]) ?
			    tests[i] :
			    m9_cmocka_wrap_(
				&tests[i], m9_cmocka_test_, m9_cmocka_after_);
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
