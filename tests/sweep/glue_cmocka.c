/* cmocka tests that use the glue.  The argument picks a group. */
#include "support/kernel.h"

static void
careful(void **state)
{
	kfree(kalloc(16, M_NOWAIT));
}

static void
leaky(void **state)
{
	void *first = kalloc(16, M_NOWAIT), *second = kalloc(16, M_NOWAIT);

	kfree(second);
	if (second != NULL)
		kfree(first);
}

static void
insistent(void **state)
{
	void *held = kalloc(16, M_WAITOK), *p = kalloc(16, M_NOWAIT);

	assert_non_null(p);
	kfree(p);
	kfree(held);
}

static void
skips_on_failure(void **state)
{
	void *held = kalloc(16, M_WAITOK), *p = kalloc(16, M_NOWAIT);

	if (p == NULL)
		skip();
	kfree(p);
	kfree(held);
}

static void
skips_always(void **state)
{
	skip();
}

static int
attach(void **state)
{
	*state = kalloc(16, M_NOWAIT);
	return 0;
}

static int
detach(void **state)
{
	kfree(*state);
	return 0;
}

int
main(int argc, char **argv)
{
	const struct CMUnitTest units[] = {
		m9_unit_test(careful),
		m9_unit_test(insistent),
		m9_unit_test(leaky),
	};
	const struct CMUnitTest sweeps[] = {
		m9_sweep_test(leaky),
		m9_sweep_test(insistent),
		m9_sweep_test(careful),
	};
	const struct CMUnitTest clean[] = {
		m9_sweep_test_setup_teardown(careful, attach, detach),
		m9_sweep_test(skips_on_failure),
		m9_sweep_test(skips_always),
		m9_unit_test(careful),
	};

	if (strcmp(argv[1], "units") == 0)
		return RUN_TESTS(units);
	if (strcmp(argv[1], "sweeps") == 0)
		return RUN_TESTS(sweeps);
	return RUN_TESTS(clean);
}
