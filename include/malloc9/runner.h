/*
 * cmocka's assertions and runner, for a test that includes a kernel tree's
 * headers and so can have none of libc's.  Include <malloc9/cmocka.h>.
 */
#ifndef MALLOC9_RUNNER_H
#define MALLOC9_RUNNER_H

#include <malloc9/hooks.h>

int m9_host_dprintf_(int, const char *, ...) M9_HOST(dprintf);
int m9_host_fflush_(void *) M9_HOST(fflush);
void m9_host_longjmp_(void *, int) M9_HOST(longjmp)
    __attribute__((__noreturn__));

struct CMUnitTest {
	const char *name;
	void (*test_func)(void **);
	int (*setup_func)(void **);
	int (*teardown_func)(void **);
	int swept; /* 2: for races too */
	int fresh;
};

/* clang-format off */
#define m9_unit_test(f) { #f, f, 0, 0, 0, 0 }
#define m9_unit_test_setup_teardown(f, setup, teardown) \
	{ #f, f, setup, teardown, 0, 0 }
#define m9_fresh_test(f) { #f, f, 0, 0, 0, 1 }
#define m9_fresh_test_setup_teardown(f, setup, teardown) \
	{ #f, f, setup, teardown, 0, 1 }
#define m9_sweep_test(f) { #f " (sweep)", f, 0, 0, 1, 0 }
#define m9_sweep_test_setup_teardown(f, setup, teardown) \
	{ #f " (sweep)", f, setup, teardown, 1, 0 }
#define m9_race_test(f) { #f " (races)", f, 0, 0, 2, 0 }
#define m9_race_test_setup_teardown(f, setup, teardown) \
	{ #f " (races)", f, setup, teardown, 2, 0 }
/* clang-format on */
#define cmocka_unit_test		m9_unit_test
#define cmocka_unit_test_setup_teardown m9_unit_test_setup_teardown

#define cmocka_run_group_tests(tests, setup, teardown) \
	m9_run_group_(                                 \
	    tests, sizeof(tests) / sizeof((tests)[0]), setup, teardown)

/* Weak, so that an assertion in any file finds the test that is running. */
__attribute__((__weak__)) struct m9_runner_ {
	long jump[64];
	int may_jump;
	int needs_teardown;
	void *group_state;
	void *state;
} m9_runner_;

#define M9_SAY_(fd, ...) (m9_host_fflush_(0), m9_host_dprintf_(fd, __VA_ARGS__))

/* In a sweep, on a thread or outside any test, a failed assertion is a finding.
 */
#define M9_FAIL_AT_(file, line, ...)                                    \
	(m9_runner_.may_jump ?                                          \
		(m9_on_test_thread_() ? (void)0 :                       \
					m9_thread_failed_(__VA_ARGS__), \
		    M9_SAY_(2, "%s:%d: error: ", file, line),           \
		    M9_SAY_(2, __VA_ARGS__), M9_SAY_(2, "\n"),          \
		    m9_host_longjmp_(m9_runner_.jump, 1)) :             \
		m9_fail(__VA_ARGS__))

#define print_message(...) M9_SAY_(1, __VA_ARGS__)
#define fail_msg(...)	   M9_FAIL_AT_(__FILE__, __LINE__, __VA_ARGS__)
#define fail()		   fail_msg("the test failed")

#define M9_ASSERT_(holds, ...) ((holds) ? (void)0 : fail_msg(__VA_ARGS__))

#define assert_true(e)	   M9_ASSERT_(e, "%s is false", #e)
#define assert_false(e)	   M9_ASSERT_(!(e), "%s is true", #e)
#define assert_null(p)	   M9_ASSERT_((p) == 0, "%s is not NULL", #p)
#define assert_non_null(p) M9_ASSERT_((p) != 0, "%s is NULL", #p)

#define M9_COMPARE_(type, a, b, holds, fmt)         \
	do {                                        \
		type const m9_a = (type)(a);        \
		type const m9_b = (type)(b);        \
                                                    \
		M9_ASSERT_(holds, fmt, m9_a, m9_b); \
	} while (0)

#define assert_int_equal(a, b) \
	M9_COMPARE_(long long, a, b, m9_a == m9_b, "%lld != %lld")
#define assert_int_not_equal(a, b) \
	M9_COMPARE_(long long, a, b, m9_a != m9_b, "%lld == %lld")
#define assert_ptr_equal(a, b) \
	M9_COMPARE_(const void *, a, b, m9_a == m9_b, "%p != %p")
#define assert_ptr_not_equal(a, b) \
	M9_COMPARE_(const void *, a, b, m9_a != m9_b, "%p == %p")
#define assert_string_equal(a, b)                                          \
	M9_COMPARE_(const char *, a, b, __builtin_strcmp(m9_a, m9_b) == 0, \
	    "\"%s\" != \"%s\"")
#define assert_string_not_equal(a, b)                                      \
	M9_COMPARE_(const char *, a, b, __builtin_strcmp(m9_a, m9_b) != 0, \
	    "\"%s\" == \"%s\"")
#define assert_memory_equal(a, b, size)              \
	M9_COMPARE_(const void *, a, b,              \
	    __builtin_memcmp(m9_a, m9_b, size) == 0, \
	    "the bytes at %p and %p differ")
#define assert_memory_not_equal(a, b, size)          \
	M9_COMPARE_(const void *, a, b,              \
	    __builtin_memcmp(m9_a, m9_b, size) != 0, \
	    "the bytes at %p and %p are equal")
#define assert_in_range(value, low, high)                                    \
	do {                                                                 \
		const unsigned long long m9_v = (unsigned long long)(value); \
                                                                             \
		M9_ASSERT_(m9_v >= (unsigned long long)(low) &&              \
			m9_v <= (unsigned long long)(high),                  \
		    "%llu is not from %s to %s", m9_v, #low, #high);         \
	} while (0)

static inline void
m9_run_teardown_(const struct CMUnitTest *t)
{
	const int needed = m9_runner_.needs_teardown;

	m9_runner_.needs_teardown = 0;
	if (needed && t->teardown_func != 0)
		assert_int_equal(t->teardown_func(&m9_runner_.state), 0);
}

static inline void
m9_run_body_(void *test)
{
	const struct CMUnitTest *t = test;

	m9_runner_.state = m9_runner_.group_state;
	if (t->setup_func != 0)
		assert_int_equal(t->setup_func(&m9_runner_.state), 0);
	m9_runner_.needs_teardown = 1;
	t->test_func(&m9_runner_.state);
	m9_run_teardown_(t);
}

static inline enum m9_verdict_
m9_run_sweep_(void *test)
{
	const struct CMUnitTest *t = test;
	enum m9_verdict_ verdict =
	    t->swept == 2 ? m9_races_begin_() : m9_sweep_begin_();

	if (verdict == M9_IN_A_RUN_) {
		(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, m9_run_body_(test));
		verdict = m9_sweep_check_();
		m9_sweep_end_();
	}
	if (m9_test_end(1) != 0 || verdict == M9_NOT_MADE_)
		return M9_FAILED_;
	return verdict == M9_NOTHING_TO_FAIL_ ? M9_SKIPPED_ : verdict;
}

/* Return an enum m9_verdict_. */
static inline int
m9_run_test_(void *test)
{
	const struct CMUnitTest *t = test;
	int stopped;

	m9_runner_.needs_teardown = 0;
	m9_test_begin(t->name);
	if (t->swept)
		return (int)m9_run_sweep_(test);
	if (m9_try_mark(m9_runner_.jump) != 0) {
		(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, m9_run_teardown_(t));
		m9_runner_.may_jump = 0;
		m9_test_end(0);
		return M9_FAILED_;
	}
	m9_runner_.may_jump = 1;
	stopped = M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, m9_run_body_(test)) != 0;
	m9_runner_.may_jump = 0;
	if (m9_test_end(1) != 0)
		return M9_FAILED_;
	/* With nothing open, the panic that stopped it was a suppressed one. */
	return stopped ? M9_SKIPPED_ : M9_PASSED_;
}

/* Beside a fresh test, a sweep test is one too. */
static inline int
m9_run_is_fresh_(const struct CMUnitTest *tests, size_t count, size_t i)
{
	for (size_t other = 0; tests[i].swept && other < count; other++)
		if (tests[other].fresh)
			return 1;
	return m9_fresh_wanted_() || tests[i].fresh;
}

static inline enum m9_verdict_
m9_run_aloud_(const struct CMUnitTest *t, int fresh)
{
	void *const test = (void *)(__UINTPTR_TYPE__)t;
	int verdict;

	print_message("[ RUN      ] %s\n", t->name);
	verdict = fresh ? m9_fresh_(m9_run_test_, test) : m9_run_test_(test);
	if (verdict == -1) {
		M9_SAY_(2, "%s\n", m9_fresh_note_());
		verdict = M9_FAILED_;
	}
	print_message("%s %s\n",
	    verdict == M9_PASSED_      ? "[       OK ]" :
		verdict == M9_SKIPPED_ ? "[  SKIPPED ]" :
					 "[  FAILED  ]",
	    t->name);
	return (enum m9_verdict_)verdict;
}

static inline int
m9_run_group_(const struct CMUnitTest *tests, size_t count,
    int (*setup)(void **), int (*teardown)(void **))
{
	char *is_fresh = __builtin_alloca(count);
	int ended[M9_SKIPPED_ + 1] = { 0 };

	m9_runner_.group_state = 0;
	if (setup != 0)
		assert_int_equal(setup(&m9_runner_.group_state), 0);
	print_message("[==========] Running %zu test(s).\n", count);
	/* Fresh tests go first, before any other has changed this process. */
	for (size_t i = 0; i < count; i++)
		is_fresh[i] = (char)m9_run_is_fresh_(tests, count, i);
	for (int fresh = 1; fresh >= 0; fresh--)
		for (size_t i = 0; i < count; i++)
			if (is_fresh[i] == fresh)
				ended[m9_run_aloud_(&tests[i], fresh)]++;
	if (teardown != 0)
		assert_int_equal(teardown(&m9_runner_.group_state), 0);
	print_message("[  PASSED  ] %d test(s).\n", ended[M9_PASSED_]);
	if (ended[M9_SKIPPED_] != 0)
		print_message("[  SKIPPED ] %d test(s).\n", ended[M9_SKIPPED_]);
	if (ended[M9_FAILED_] != 0)
		print_message("[  FAILED  ] %d test(s).\n", ended[M9_FAILED_]);
	return ended[M9_FAILED_] < 100 ? ended[M9_FAILED_] : 100;
}

#endif
