/*
 * malloc9 under cmocka.
 *
 *	const struct CMUnitTest tests[] = {
 *		m9_fresh_test(attach_and_detach),
 *		m9_sweep_test(attach_and_detach),
 *	};
 *	return cmocka_run_group_tests(tests, NULL, NULL);
 *
 * Each such test starts with the program as it was at boot.  It fails on a
 * panic, and on any finding that it did not expect, leaks included; the next
 * test runs normally.  m9_unit_test() is the same, but runs in the process
 * itself, after m9_reset(), and so sees the variables that other tests left.
 * The glue is all here, so the library itself does not need cmocka.
 *
 * Beside a kernel tree's headers there is no libc, and so no cmocka: the same
 * names then come from <malloc9/runner.h>.
 */
#ifndef MALLOC9_CMOCKA_H
#define MALLOC9_CMOCKA_H

#include <malloc9.h>

#ifdef M9_KERNEL_TREE
#include <malloc9/runner.h>
#else
#include <malloc9/cmocka_glue.h>
#endif

/* The statement panics. */
#define m9_assert_panics(...) m9_assert_panics_with("", __VA_ARGS__)

/* The statement panics, and the finding or the kernel's words hold text. */
#define m9_assert_panics_with(text, ...)                                \
	m9_assert_found_(M9_EXPECT_PANIC(__VA_ARGS__), "a panic", text, \
	    #__VA_ARGS__, __FILE__, __LINE__)

/* The statement raises a finding of this kind, panic or not. */
#define m9_assert_finding(kind, ...) \
	m9_assert_finding_with(kind, "", __VA_ARGS__)

#define m9_assert_finding_with(kind, text, ...)                            \
	m9_assert_found_(M9_EXPECT(kind, __VA_ARGS__), m9_kind_name(kind), \
	    text, #__VA_ARGS__, __FILE__, __LINE__)

/* All four give the finding, for a closer look. */
static inline const struct m9_finding *
m9_assert_found_(const struct m9_finding *f, const char *wanted,
    const char *text, const char *statement, const char *file, int line)
{
	if (f == 0)
		M9_FAIL_AT_(
		    file, line, "expected %s from: %s\n", wanted, statement);
	else if (__builtin_strstr(f->message, text) == 0 &&
	    __builtin_strstr(f->kernel_text, text) == 0)
		M9_FAIL_AT_(file, line, "expected \"%s\" in: %s\n%s", text,
		    f->message, f->kernel_text);
	return f;
}

#endif
