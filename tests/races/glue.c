/*
 * Races under cmocka.  With "swept" the tests sweep themselves; with "plain" or
 * "fresh" the command is to sweep them.  The second of each group has the race.
 */
#include "kernel.h"

#include <malloc9/cmocka.h>

static struct counter {
	lock_t lock;
	int value;
	bool racy;
} counter;

static void
add_one(void *unused)
{
	int seen;

	LOCK(&counter.lock);
	seen = counter.value;
	if (counter.racy) {
		UNLOCK(&counter.lock);
		LOCK(&counter.lock);
	}
	counter.value = seen + 1;
	UNLOCK(&counter.lock);
}

static int
count_to_two(bool racy)
{
	counter = (struct counter){ .racy = racy };
	LOCK_INIT(&counter.lock);
	run_both(add_one, add_one, NULL);
	LOCK_FINI(&counter.lock);
	return counter.value;
}

static void
locked_counter(void **state)
{
	assert_int_equal(count_to_two(false), 2);
}

static void
racy_counter(void **state)
{
	assert_int_equal(count_to_two(true), 2);
}

static void
scenario(void *racy)
{
	if (count_to_two(racy != NULL) != 2)
		m9_fail("an update was lost");
}

int
main(int argc, char **argv)
{
	const struct CMUnitTest swept[] = { m9_race_test(locked_counter),
		m9_race_test(racy_counter), m9_unit_test(locked_counter) };
	const struct CMUnitTest plain[] = { m9_unit_test(locked_counter),
		m9_unit_test(racy_counter) };
	const struct CMUnitTest fresh[] = { m9_fresh_test(locked_counter),
		m9_fresh_test(racy_counter) };

	if (strcmp(argv[1], "swept") == 0)
		return cmocka_run_group_tests(swept, NULL, NULL);
	if (strcmp(argv[1], "plain") == 0)
		return cmocka_run_group_tests(plain, NULL, NULL);
	if (strcmp(argv[1], "fresh") == 0)
		return cmocka_run_group_tests(fresh, NULL, NULL);
	return 10 * m9_sweep_races(scenario, NULL) +
	    m9_sweep_races(scenario, argv);
}
