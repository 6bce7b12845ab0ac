/* The harness, and the dialect under test in one spelling. */
#ifndef TESTS_SUPPORT_KERNEL_H
#define TESTS_SUPPORT_KERNEL_H

#include <malloc9/cmocka.h>

#include "dialect.h"

#define kalloc(size, flags) kalloc_as(size, M_DEVBUF, flags)
#define kfree(p)	    kfree_as(p, M_DEVBUF)

#define assert_contains(text, part)                                  \
	do {                                                         \
		const char *whole_ = (text);                         \
                                                                     \
		if (strstr(whole_, part) == NULL)                    \
			fail_msg("no \"%s\" in:\n%s", part, whole_); \
	} while (0)

/* A site lies on this line of this function. */
#define assert_site(site, at_line)                                 \
	do {                                                       \
		const struct m9_location where_ = m9_locate(site); \
                                                                   \
		assert_non_null(where_.function);                  \
		assert_string_equal(where_.function, __func__);    \
		assert_int_equal(where_.line, at_line);            \
	} while (0)

#define RUN_TESTS(tests) cmocka_run_group_tests(tests, NULL, NULL)

#define RUN_IF_NAMED(name, tests)                \
	do {                                     \
		if (strcmp(name, #tests) == 0)   \
			return RUN_TESTS(tests); \
	} while (0)

#endif
