/* A driver of the tree, with a scenario that holds in a sweep too. */
#include <malloc9/cmocka.h>

#include <dev/tallyvar.h>

static void
netbsd_tree_driver_forgets_on_time(void **state __unused)
{
	u_int added = 0;

	assert_int_equal(m9_module_load("tally"), 0);
	added += tally_add("one") == 0;
	added += tally_add("two") == 0;
	assert_true(added == 2 || m9_injected() != 0);
	m9_clock_advance(2 * M9_SEC);
	assert_int_equal(tally_count(), added);
	m9_clock_advance(M9_SEC);
	assert_int_equal(tally_count(), 0);
	assert_int_equal(m9_module_unload("tally"), 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_tree_driver_forgets_on_time),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
