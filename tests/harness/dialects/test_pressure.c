/* What each kernel does in a shortage, and what injection may do in it. */
#include "harness/requests.h"

static void
nowait_returns_null_once_the_budget_is_spent(void **state)
{
	void *all;

	assert_configured("budget=4K,reserve=0");
	assert_non_null(all = kalloc(4 * KIB, M_NOWAIT));
	assert_true(refuses(1, M_NOWAIT));
	kfree(all);
	assert_false(refuses(1, M_NOWAIT));
	assert_int_equal(m9_type_stats("devbuf")->failures, 1);
}

static void
waitok_sleeps_until_another_thread_frees(void **state)
{
	struct order o;
	void *all;

	assert_configured("budget=4K,reserve=0");
	all = kalloc(4 * KIB, M_WAITOK);
	order_place(&o, 16, M_WAITOK, 1);
	assert_null(o.block);
	kfree(all);
	assert_false(is_null(order_collect(&o)));
	assert_int_equal(m9_type_stats("devbuf")->sleeps, 1);
}

static void
waitok_with_nobody_to_free_is_out_of_space_at_once(void **state)
{
	assert_configured("budget=0,wait_timeout=1h");
	m9_assert_finding_with(
	    M9_OUT_OF_SPACE, "nothing is left", kalloc(16, M_WAITOK));
}

static void
no_rule_fails_or_counts_waitok(void **state)
{
	add_rule(.nth = 1);
	assert_false(refuses(16, M_WAITOK));
	assert_pattern("x.");
	assert_configured("fail_prob=1");
	assert_false(refuses(16, M_WAITOK | M_ZERO));
	assert_int_equal(m9_injected(), 1);
}

static void
no_rule_holds_nowait(void **state)
{
	add_rule(.action = M9_HOLD);
	assert_pattern("..");
}

static void
a_rule_sees_flags_in_one_spelling(void **state)
{
	assert_configured("fail_flags=nowait+zero");
	assert_false(refuses(16, M_NOWAIT));
	assert_true(refuses(16, M_NOWAIT | M_ZERO));
}

static void
max_request_fails_nowait_and_panics_waitok(void **state)
{
	assert_configured("max_request=100");
	assert_false(refuses(100, M_NOWAIT));
	assert_true(refuses(101, M_NOWAIT));
	m9_assert_finding_with(
	    M9_TOO_LARGE, "max_request is 100", kalloc(101, M_WAITOK));
}

#ifdef M9_FREEBSD
static void
only_use_reserve_reaches_the_reserve(void **state)
{
	void *most;

	m9_set_budget(8 * KIB);
	m9_set_reserve(4 * KIB);
	most = kalloc(4 * KIB, M_NOWAIT);
	assert_true(refuses(16, M_NOWAIT));
	assert_false(refuses(4 * KIB, M_NOWAIT | M_USE_RESERVE));
	assert_true(refuses(4 * KIB + 1, M_NOWAIT | M_USE_RESERVE));
	kfree(most);
}

static void
the_reserve_is_a_32nd_by_default(void **state)
{
	m9_set_budget(128 * KIB);
	assert_false(refuses(124 * KIB, M_NOWAIT));
	assert_true(refuses(124 * KIB + 1, M_NOWAIT));
}
#else
static void
max_request_fails_canfail(void **state)
{
	assert_configured("max_request=100");
	assert_true(refuses(101, M_WAITOK | M_CANFAIL));
}

static void
canfail_waits_for_a_limit(void **state)
{
	struct order o;

	m9_set_limit("devbuf", 0);
	order_place(&o, 16, M_WAITOK | M_CANFAIL, 1);
	m9_set_limit("devbuf", M9_DEFAULT);
	assert_false(is_null(order_collect(&o)));
}
#endif

#ifdef M9_NETBSD
static void
canfail_waits_in_a_shortage_and_no_rule_fails_it(void **state)
{
	struct order o;

	add_rule(.from = 1);
	m9_set_budget(0);
	order_place(&o, 16, M_WAITOK | M_CANFAIL, 1);
	m9_set_budget(M9_DEFAULT);
	assert_false(is_null(order_collect(&o)));
	assert_int_equal(m9_injected(), 0);
}
#endif

#ifdef M9_OPENBSD
static void
canfail_fails_in_a_shortage_and_by_a_rule(void **state)
{
	m9_fail_nth(1);
	assert_true(refuses(16, M_WAITOK | M_CANFAIL));
	assert_false(refuses(16, M_WAITOK | M_CANFAIL));
	m9_set_budget(0);
	assert_true(refuses(16, M_WAITOK | M_CANFAIL));
}
#endif

static void
leak_if_waitok_fails(void *unused)
{
	void *held = kalloc(16, M_WAITOK);

	if (!refuses(16, M_WAITOK))
		kfree(held);
	(void)refuses(16, M_NOWAIT);
}

static void
a_sweep_never_fails_waitok(void **state)
{
	assert_int_equal(m9_sweep(leak_if_waitok_fails, NULL), 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(nowait_returns_null_once_the_budget_is_spent),
		m9_unit_test(waitok_sleeps_until_another_thread_frees),
		m9_unit_test(
		    waitok_with_nobody_to_free_is_out_of_space_at_once),
		m9_unit_test(no_rule_fails_or_counts_waitok),
		m9_unit_test(no_rule_holds_nowait),
		m9_unit_test(a_rule_sees_flags_in_one_spelling),
		m9_unit_test(max_request_fails_nowait_and_panics_waitok),
#ifdef M9_FREEBSD
		m9_unit_test(only_use_reserve_reaches_the_reserve),
		m9_unit_test(the_reserve_is_a_32nd_by_default),
#else
		m9_unit_test(max_request_fails_canfail),
		m9_unit_test(canfail_waits_for_a_limit),
#endif
#ifdef M9_NETBSD
		m9_unit_test(canfail_waits_in_a_shortage_and_no_rule_fails_it),
#endif
#ifdef M9_OPENBSD
		m9_unit_test(canfail_fails_in_a_shortage_and_by_a_rule),
#endif
		m9_unit_test(a_sweep_never_fails_waitok),
	};

	return RUN_TESTS(tests);
}
