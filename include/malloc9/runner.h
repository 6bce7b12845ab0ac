/*
 * cmocka's assertions and runner, for a test that includes a kernel tree's
 * headers and so can have none of libc's.  Include <malloc9/cmocka.h>.
 */
#ifndef MALLOC9_RUNNER_H
#define MALLOC9_RUNNER_H

#include <malloc9.h>

/* Ends a declaration that means libc's function, not the kernel's. */
#define M9_HOST(name) __asm__("m9host_" #name)

int m9_host_dprintf_(int, const char *, ...) M9_HOST(dprintf);
int m9_host_fflush_(void *) M9_HOST(fflush);
void m9_host_longjmp_(void *, int) M9_HOST(longjmp)
    __attribute__((__noreturn__));

struct CMUnitTest {
	const char *name;
	void (*test_func)(void **);
	int (*setup_func)(void **);
	int (*teardown_func)(void **);
	int swept;
};

/* clang-format off */
#define m9_unit_test(f) { #f, f, 0, 0, 0 }
#define m9_unit_test_setup_teardown(f, setup, teardown) \
	{ #f, f, setup, teardown, 0 }
#define m9_sweep_test(f) { #f " (sweep)", f, 0, 0, 1 }
#define m9_sweep_test_setup_teardown(f, setup, teardown) \
	{ #f " (sweep)", f, setup, teardown, 1 }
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

/* In a sweep, or outside any test, a failed assertion is a finding. */
#define M9_FAIL_AT_(file, line, ...)                                          \
	(m9_runner_.may_jump ? (M9_SAY_(2, "%s:%d: error: ", file, line),     \
				   M9_SAY_(2, __VA_ARGS__), M9_SAY_(2, "\n"), \
				   m9_host_longjmp_(m9_runner_.jump, 1)) :    \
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

/* Return whether it passed. */
static inline int
m9_run_test_(const struct CMUnitTest *t)
{
	void *const test = (void *)(__UINTPTR_TYPE__)t;
	int swept;

	m9_runner_.needs_teardown = 0;
	m9_test_begin(t->name);
	if (t->swept) {
		swept = m9_sweep(m9_run_body_, test);
		return m9_test_end(1) == 0 && swept == 0;
	}
	if (m9_try_mark(m9_runner_.jump) != 0) {
		(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, m9_run_teardown_(t));
		m9_runner_.may_jump = 0;
		m9_test_end(0);
		return 0;
	}
	m9_runner_.may_jump = 1;
	(void)M9_TRY_(M9_TRY_STOP, M9_ANY_KIND, m9_run_body_(test));
	m9_runner_.may_jump = 0;
	return m9_test_end(1) == 0;
}

static inline int
m9_run_group_(const struct CMUnitTest *tests, size_t count,
    int (*setup)(void **), int (*teardown)(void **))
{
	int failed = 0;

	m9_runner_.group_state = 0;
	if (setup != 0)
		assert_int_equal(setup(&m9_runner_.group_state), 0);
	print_message("[==========] Running %zu test(s).\n", count);
	for (size_t i = 0; i < count; i++) {
		int passed;

		print_message("[ RUN      ] %s\n", tests[i].name);
		passed = m9_run_test_(&tests[i]);
		print_message("%s %s\n",
		    passed ? "[       OK ]" : "[  FAILED  ]", tests[i].name);
		failed += !passed;
	}
	if (teardown != 0)
		assert_int_equal(teardown(&m9_runner_.group_state), 0);
	print_message("[  PASSED  ] %zu test(s).\n", count - (size_t)failed);
	if (failed != 0)
		print_message("[  FAILED  ] %d test(s).\n", failed);
	return failed < 100 ? failed : 100;
}

#endif
