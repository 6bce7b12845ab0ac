/* Failure injection: every condition and filter, from C and from options. */
#include "harness/requests.h"
#include "support/capture.h"

/* The options and the rule mean the same, and the check holds for each. */
#define BOTH_WAYS(check, options, ...)      \
	do {                                \
		assert_configured(options); \
		check;                      \
		m9_reset();                 \
		add_rule(__VA_ARGS__);      \
		check;                      \
		m9_reset();                 \
	} while (0)

static void
nth_fails_that_request_alone(void **state)
{
	BOTH_WAYS(assert_pattern("..x...."), "fail_nth=3", .nth = 3);
}

static void
from_fails_all_later_ones(void **state)
{
	BOTH_WAYS(assert_pattern("..xxxxx"), "fail_from=3", .from = 3);
}

static void
every_fails_each_multiple(void **state)
{
	BOTH_WAYS(assert_pattern("..x..x."), "fail_every=3", .every = 3);
}

static void
times_bounds_the_failures(void **state)
{
	BOTH_WAYS(assert_pattern("xx..."), "fail_times=2", .times = 2);
}

static void
all_conditions_must_hold(void **state)
{
	BOTH_WAYS(assert_pattern("...x.x...."),
	    "fail_from=3,fail_every=2,fail_times=2", .from = 3, .every = 2,
	    .times = 2);
}

static void
a_condition_of_zero_in_options_means_never(void **state)
{
	assert_configured("fail_nth=0,fail_type=devbuf");
	assert_pattern("...");
	assert_configured("fail_prob=100%");
	assert_pattern("xxx");
	assert_configured("fail_prob=0");
	assert_pattern("...");
}

/* 250 is expected, and the bounds lie five deviations from it. */
static void
check_a_quarter_fails(void)
{
	outcomes(1000);
	assert_in_range(m9_injected(), 182, 318);
}

static void
probability_fails_its_share(void **state)
{
	BOTH_WAYS(
	    check_a_quarter_fails(), "fail_prob=25%", .probability = 0.25);
}

static void
a_seed_repeats_its_failures_and_another_does_not(void **state)
{
	char first[65];

	assert_configured("fail_prob=0.5,seed=7");
	strlcpy(first, outcomes(64), sizeof(first));
	m9_reset();
	assert_configured("fail_prob=0.5,seed=7");
	(void)arc4random();
	assert_pattern(first);
	m9_reset();
	assert_configured("fail_prob=0.5,seed=8");
	assert_string_not_equal(outcomes(64), first);
}

static void
check_second_of_temp_fails(void)
{
	void *first = kalloc_as(16, M_TEMP, M_NOWAIT);

	assert_non_null(first);
	assert_pattern("..");
	assert_null(kalloc_as(16, M_TEMP, M_NOWAIT));
	kfree_as(first, M_TEMP);
}

static void
only_requests_of_the_type_are_counted(void **state)
{
	BOTH_WAYS(check_second_of_temp_fails(), "fail_nth=2,fail_type=M_TEMP",
	    .nth = 2, .type = "Temp");
}

static void
check_sizes(void)
{
	assert_false(refuses(99, M_NOWAIT));
	assert_true(refuses(100, M_NOWAIT));
	assert_true(refuses(1024, M_NOWAIT));
	assert_false(refuses(1025, M_NOWAIT));
}

static void
a_range_includes_both_its_ends(void **state)
{
	BOTH_WAYS(check_sizes(), "fail_size=100-1K", .size_min = 100,
	    .size_max = 1024);
}

static void
check_flags(void)
{
	assert_false(refuses(16, M_NOWAIT | M_ZERO));
	assert_false(refuses(16, M_WAITOK | M_CANFAIL));
	assert_true(refuses(16, M_WAITOK | M_CANFAIL | M_ZERO));
}

static void
a_request_needs_all_the_flags(void **state)
{
	BOTH_WAYS(check_flags(), "fail_flags=M_CANFAIL|M_ZERO",
	    .flags = M9_CANFAIL | M9_ZERO);
}

/* outcomes() makes its requests in another function and another file. */
static void
check_caller(void)
{
	assert_true(refuses(16, M_NOWAIT));
	assert_pattern("..");
}

static void
the_calling_function_filters(void **state)
{
	BOTH_WAYS(check_caller(), "fail_function=check_caller",
	    .function = "check_caller");
}

static void
the_calling_file_filters_by_whole_components(void **state)
{
	BOTH_WAYS(check_caller(), "fail_file=harness/test_rules.c",
	    .file = "test_rules.c");
	add_rule(.file = "rules.c");
	assert_false(refuses(16, M_NOWAIT));
}

static int
remember(const struct m9_request *q, void *seen)
{
	*(struct m9_request *)seen = *q;
	return q->size == 20;
}

static void
a_callback_sees_the_request_and_decides(void **state)
{
	struct m9_request seen;
	int line;

	add_rule(.decide = remember, .arg = &seen);
	assert_false(refuses(16, M_NOWAIT));
	assert_null(ON_LINE(line, kalloc(20, M_NOWAIT | M_ZERO)));
	assert_string_equal(seen.type, "devbuf");
	assert_int_equal(seen.flags, M9_NOWAIT | M9_ZERO);
	assert_site(seen.site, line);
}

static int
allocate_too(const struct m9_request *q, void *unused)
{
	return !refuses(16, M_NOWAIT);
}

static void
no_rule_sees_the_requests_of_a_callback(void **state)
{
	add_rule(.decide = allocate_too);
	assert_pattern("xx");
	assert_int_equal(m9_injected(), 2);
}

static int
replace_rule(const struct m9_request *q, void *number)
{
	m9_rule_remove(*(int *)number);
	add_rule(.times = 1);
	return 1;
}

static void
a_callback_may_replace_its_own_rule(void **state)
{
	static int number;

	number = m9_rule_add(
	    &(struct m9_rule){ .decide = replace_rule, .arg = &number });
	assert_pattern(".x.");
}

/* Another thread makes a request while the first is being decided. */
static int
race(const struct m9_request *q, void *order)
{
	if (q->size == 16)
		m9_thread_join(m9_thread_start(order_run, order));
	return 1;
}

static void
times_holds_while_two_threads_are_in_a_callback(void **state)
{
	struct order other = { .size = 32, .flags = M_NOWAIT };

	add_rule(.times = 1, .decide = race, .arg = &other);
	assert_pattern(".");
	assert_null(other.block);
}

static void
rules_count_apart_and_can_be_removed(void **state)
{
	const int even = m9_rule_add(&(struct m9_rule){ .every = 2 });

	add_rule(.every = 3);
	assert_pattern(".xxx.x");
	assert_int_equal(m9_injected(), 4);
	m9_rule_remove(even);
	m9_rule_remove(even);
	m9_rule_remove(-1);
	assert_pattern("..x..x");
}

static void
fail_nth_counts_from_now_and_zero_cancels(void **state)
{
	assert_pattern("..");
	m9_fail_nth(2);
	assert_pattern(".x.");
	m9_fail_nth(1);
	m9_fail_nth(0);
	assert_pattern("..");
}

static void
another_option_does_not_restart_the_count(void **state)
{
	assert_configured("fail_nth=3");
	assert_pattern("..");
	assert_configured("console=0");
	assert_pattern("x..");
}

static void
a_reset_removes_every_rule(void **state)
{
	assert_configured("fail_from=1");
	add_rule(.from = 1);
	assert_pattern("x");
	m9_reset();
	assert_pattern("..");
	assert_int_equal(m9_injected(), 0);
}

static void
check_second_copy_fails(void)
{
	char c = 0;

	assert_pattern("..");
	assert_int_equal(copyin("a", &c, 1), 0);
	assert_int_equal(copyout("b", &c, 1), EFAULT);
	assert_int_equal(c, 'a');
}

static void
efault_fails_copies_and_no_allocation(void **state)
{
	BOTH_WAYS(check_second_copy_fails(), "efault_nth=2",
	    .action = M9_EFAULT, .nth = 2);
	add_rule(.action = M9_EFAULT, .type = "copyout");
	check_second_copy_fails();
}

#define assert_rule_refused(why, ...)                                \
	assert_contains(                                             \
	    STDERR_OF(assert_int_equal(                              \
		m9_rule_add(&(struct m9_rule){ __VA_ARGS__ }), -1)), \
	    why)

static void
a_bad_rule_is_refused_with_its_flaw(void **state)
{
	char name[300] = { 0 };

	assert_rule_refused("probability", .probability = 1.5);
	assert_rule_refused("probability", .probability = __builtin_nan(""));
	assert_rule_refused("below its size_min", .size_min = 2, .size_max = 1);
	assert_rule_refused("enum m9_flag", .flags = 0x100);
	assert_rule_refused("enum m9_action", .action = (enum m9_action)9);
	memset(name, 'a', 64);
	assert_rule_refused("63 bytes", .function = name);
	memset(name, 'a', 256);
	assert_rule_refused("255 bytes", .file = name);
	assert_contains(STDERR_OF(m9_rule_add(NULL)), "it is NULL");
	assert_pattern("..");
}

static void
there_is_room_for_64_rules(void **state)
{
	for (int i = 0; i < 64; i++)
		add_rule(.nth = 2);
	assert_rule_refused("64 already", .nth = 1);
	assert_pattern(".x.");
}

static void
a_rule_from_an_older_header_has_no_later_members(void **state)
{
	const struct m9_rule rule = { .nth = 2, .type = "temp" };

	assert_true(
	    m9_rule_add_sized(offsetof(struct m9_rule, type), &rule) > 0);
	assert_pattern(".x.");
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(nth_fails_that_request_alone),
		m9_unit_test(from_fails_all_later_ones),
		m9_unit_test(every_fails_each_multiple),
		m9_unit_test(times_bounds_the_failures),
		m9_unit_test(all_conditions_must_hold),
		m9_unit_test(a_condition_of_zero_in_options_means_never),
		m9_unit_test(probability_fails_its_share),
		m9_unit_test(a_seed_repeats_its_failures_and_another_does_not),
		m9_unit_test(only_requests_of_the_type_are_counted),
		m9_unit_test(a_range_includes_both_its_ends),
		m9_unit_test(a_request_needs_all_the_flags),
		m9_unit_test(the_calling_function_filters),
		m9_unit_test(the_calling_file_filters_by_whole_components),
		m9_unit_test(a_callback_sees_the_request_and_decides),
		m9_unit_test(no_rule_sees_the_requests_of_a_callback),
		m9_unit_test(a_callback_may_replace_its_own_rule),
		m9_unit_test(times_holds_while_two_threads_are_in_a_callback),
		m9_unit_test(rules_count_apart_and_can_be_removed),
		m9_unit_test(fail_nth_counts_from_now_and_zero_cancels),
		m9_unit_test(another_option_does_not_restart_the_count),
		m9_unit_test(a_reset_removes_every_rule),
		m9_unit_test(efault_fails_copies_and_no_allocation),
		m9_unit_test(a_bad_rule_is_refused_with_its_flaw),
		m9_unit_test(there_is_room_for_64_rules),
		m9_unit_test(a_rule_from_an_older_header_has_no_later_members),
	};

	return RUN_TESTS(tests);
}
