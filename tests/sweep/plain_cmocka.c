/* cmocka tests that do without the glue.  The argument picks a group. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <malloc9.h>

#include "dialect.h"

#define try() kalloc_as(16, M_DEVBUF, M_NOWAIT)

static int attached;

static void
careful(void **state)
{
	kfree_as(try(), M_DEVBUF);
}

static void
leaky(void **state)
{
	void *first = try(), *second = try();

	kfree_as(second, M_DEVBUF);
	if (second != NULL)
		kfree_as(first, M_DEVBUF);
}

static void
unchecked(void **state)
{
	char *p = try();

	*p = 0;
	kfree_as(p, M_DEVBUF);
}

static int
insist(void **state)
{
	void *first = try(), *second = try();

	assert_non_null(first);
	assert_non_null(second);
	kfree_as(first, M_DEVBUF);
	kfree_as(second, M_DEVBUF);
	return 0;
}

static void
insistent(void **state)
{
	insist(state);
	attached = 1;
}

static void
dependent(void **state)
{
	KASSERT(attached);
}

static void
catches_a_panic(void **state)
{
	assert_non_null(M9_EXPECT_PANIC(panic("expected")));
}

int
main(int argc, char **argv)
{
	const struct CMUnitTest buggy[] = {
		cmocka_unit_test(careful),
		cmocka_unit_test(leaky),
		cmocka_unit_test(unchecked),
	};
	const struct CMUnitTest asserting[] = {
		cmocka_unit_test(insistent),
		cmocka_unit_test(dependent),
		cmocka_unit_test_setup(careful, insist),
	};
	const struct CMUnitTest excusing[] = {
		cmocka_unit_test(leaky),
		cmocka_unit_test(catches_a_panic),
	};

	if (strcmp(argv[1], "excusing") == 0)
		return cmocka_run_group_tests(excusing, NULL, NULL);
	if (strcmp(argv[1], "buggy") == 0)
		return cmocka_run_group_tests(buggy, NULL, NULL);
	return cmocka_run_group_tests(asserting, NULL, NULL);
}
