/* Tests of a driver that has globals.  The argument picks a group. */
#include "support/kernel.h"

#include <sys/pool.h>

#include <signal.h>
#include <stdlib.h>

static int attachments;
static int careless;

static void
attach_once(void **state)
{
	void *first, *second;

	if (attachments++ != 0)
		fail_msg("attached already");
	first = kalloc(16, M_NOWAIT);
	second = kalloc(16, M_NOWAIT);
	kfree(second);
	if (second != NULL || !careless)
		kfree(first);
}

static void
attach_again(void **state)
{
	attach_once(state);
}

static void
attach_carelessly(void **state)
{
	careless = 1;
	attach_once(state);
}

static void
asserts(void **state)
{
	/* The assertion. */
	assert_string_equal("left", "right");
}

static void
skips(void **state)
{
	skip();
}

static void
leaks(void **state)
{
	(void)kalloc(16, M_WAITOK);
}

static void
leaves_a_mock(void **state)
{
	expect_function_call(never_called);
}

static void
is_killed(void **state)
{
	raise(SIGKILL);
}

static void
exits(void **state)
{
	exit(0);
}

static void
makes_a_pool(void **state)
{
	static struct pool pool;

	pool_init(&pool, 16, 0, IPL_NONE, 0, "late", NULL);
	assert_null(pool_get(&pool, PR_NOWAIT));
}

static int
group_begins(void **state)
{
	void *spare = kalloc(16, M_NOWAIT);

	*state = kalloc(16, M_WAITOK | M_ZERO);
	if (spare == NULL && careless)
		leaks(NULL);
	kfree(spare);
	return 0;
}

static int
group_ends(void **state)
{
	kfree(*state);
	return 0;
}

static void
changes_the_groups_block(void **state)
{
	assert_int_equal((*(char *)*state)++, 0);
}

int
main(int argc, char **argv)
{
	const struct CMUnitTest dirty[] = {
		m9_unit_test(attach_once),
		m9_fresh_test(attach_once),
		m9_fresh_test(attach_again),
	};
	const struct CMUnitTest old[] = {
		m9_unit_test(attach_once),
		cmocka_unit_test(attach_again),
		m9_sweep_test(attach_once),
	};
	const struct CMUnitTest buggy[] = {
		m9_fresh_test(attach_once),
		m9_fresh_test(attach_carelessly),
		m9_fresh_test(attach_again),
	};
	const struct CMUnitTest swept[] = {
		m9_fresh_test(attach_once),
		m9_sweep_test(attach_again),
		m9_sweep_test(attach_carelessly),
	};
	const struct CMUnitTest endings[] = {
		m9_fresh_test(asserts),
		m9_fresh_test(skips),
		m9_fresh_test(leaks),
		m9_fresh_test(leaves_a_mock),
		m9_fresh_test(is_killed),
		m9_fresh_test(exits),
		m9_fresh_test(attach_once),
	};
	const struct CMUnitTest pooled[] = { m9_fresh_test(makes_a_pool) };
	const struct CMUnitTest grouped[] = {
		m9_fresh_test(changes_the_groups_block),
		m9_fresh_test(changes_the_groups_block),
	};

	careless = argc > 2;
	RUN_IF_NAMED(argv[1], dirty);
	RUN_IF_NAMED(argv[1], old);
	RUN_IF_NAMED(argv[1], buggy);
	RUN_IF_NAMED(argv[1], swept);
	RUN_IF_NAMED(argv[1], endings);
	RUN_IF_NAMED(argv[1], pooled);
	if (strcmp(argv[1], "late") == 0)
		return RUN_TESTS(dirty) + RUN_TESTS(buggy);
	return cmocka_run_group_tests(grouped, group_begins, group_ends);
}
