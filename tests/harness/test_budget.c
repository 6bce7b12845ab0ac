/* The budget, the reserve and limits, and those who sleep for them. */
#include <pthread.h>
#include <semaphore.h>

#include "harness/requests.h"

static void
the_budget_counts_buckets_and_no_red_zones(void **state)
{
	void *blocks[4];

	m9_set_budget(512);
	for (size_t i = 0; i < nitems(blocks); i++)
		assert_non_null(blocks[i] = kalloc(65, M_NOWAIT));
	assert_true(refuses(1, M_NOWAIT));
	for (size_t i = 0; i < nitems(blocks); i++)
		kfree(blocks[i]);
	assert_false(refuses(512, M_NOWAIT));
}

static void
a_budget_below_what_is_in_use_takes_nothing_away(void **state)
{
	char *p = kalloc(KIB, M_WAITOK | M_ZERO);

	m9_set_budget(16);
	assert_true(refuses(16, M_NOWAIT));
	assert_true(is_filled(p, KIB, 0));
	kfree(p);
	assert_false(refuses(16, M_NOWAIT));
}

static void
the_budget_cannot_exceed_kmem_size(void **state)
{
	assert_configured("kmem_size=64K,budget=1G,limit=devbuf:1G");
	assert_false(refuses(64 * KIB, M_NOWAIT));
	assert_true(refuses(64 * KIB + 1, M_NOWAIT));
	m9_assert_finding_with(
	    M9_TOO_LARGE, "kmem_size is 65536", kalloc(65 * KIB, M_WAITOK));
}

static void
restoring_the_budget_wakes_every_sleeper(void **state)
{
	struct order o[3];

	m9_set_budget(0);
	for (unsigned i = 0; i < nitems(o); i++)
		order_place(&o[i], 16, M_WAITOK, i + 1);
	m9_set_budget(M9_DEFAULT);
	for (size_t i = 0; i < nitems(o); i++)
		assert_false(is_null(order_collect(&o[i])));
}

static void
restoring_the_reserve_wakes_a_sleeper(void **state)
{
	struct order o;

	m9_set_budget(KIB);
	m9_set_reserve(2 * KIB);
	order_place(&o, 16, M_WAITOK, 1);
	m9_set_reserve(M9_DEFAULT);
	assert_false(is_null(order_collect(&o)));
}

static void
options_restore_and_wake_too(void **state)
{
	struct order o;

	assert_configured("budget=0,limit=devbuf:0");
	order_place(&o, 16, M_WAITOK, 1);
	assert_configured("budget=default");
	assert_int_equal(m9_type_stats("devbuf")->bytes, 0);
	assert_configured("limit=devbuf:default");
	assert_false(is_null(order_collect(&o)));
}

static void
a_limit_binds_one_type_once_it_is_reached(void **state)
{
	void *over, *other;

	m9_set_limit("M_DEVBUF", 100);
	assert_non_null(over = kalloc(128, M_NOWAIT));
	assert_true(refuses(1, M_NOWAIT));
	assert_non_null(other = kalloc_as(128, M_TEMP, M_NOWAIT));
	kfree_as(other, M_TEMP);
	kfree(over);
}

static void
a_free_of_its_type_wakes_a_sleeper_at_the_limit(void **state)
{
	void *held = kalloc(16, M_WAITOK);
	struct order o;

	m9_set_limit("devbuf", 16);
	order_place(&o, 16, M_WAITOK, 1);
	kfree(held);
	assert_false(is_null(order_collect(&o)));
}

static void
freed_memory_goes_to_the_oldest_sleeper(void **state)
{
	void *all = kalloc(KIB, M_WAITOK);
	struct order first, second;

	m9_set_budget(KIB);
	order_place(&first, KIB, M_WAITOK, 1);
	order_place(&second, KIB, M_WAITOK, 2);
	kfree(all);
	assert_true(refuses(16, M_NOWAIT));
	assert_non_null(order_collect(&first));
	assert_null(second.block);
	kfree(first.block);
	assert_false(is_null(order_collect(&second)));
}

static void
a_large_sleeper_does_not_block_a_small_one(void **state)
{
	struct order large, small;

	m9_set_budget(0);
	order_place(&large, 4 * KIB, M_WAITOK, 1);
	order_place(&small, 16, M_WAITOK, 2);
	m9_set_budget(KIB);
	assert_false(is_null(order_collect(&small)));
	m9_set_budget(4 * KIB);
	assert_false(is_null(order_collect(&large)));
}

static void
out_of_space_names_the_limit_and_the_request(void **state)
{
	const struct m9_finding *f;
	volatile int line;

	m9_set_limit("devbuf", 0);
	f = m9_assert_finding_with(M9_OUT_OF_SPACE,
	    "1 byte waits because devbuf uses 0 of its limit of 0",
	    ON_LINE(line, kalloc(1, M_WAITOK)));
	assert_string_equal(m9_locate(f->site).function, __func__);
	assert_in_range(m9_locate(f->site).line, line - 2, line);
	assert_string_equal(f->type, "devbuf");
	assert_true(f->panicked);
}

static void
joining_a_sleeper_that_nobody_can_wake_is_out_of_space(void **state)
{
	static struct order o;

	assert_configured("budget=0,wait_timeout=1h");
	order_place(&o, 16, M_WAITOK, 1);
	m9_assert_finding(M9_OUT_OF_SPACE, m9_thread_join(o.thread));
}

static void *
stand_by(void *leave)
{
	sem_wait(leave);
	return NULL;
}

static void
with_a_thread_that_might_free_it_takes_wait_timeout(void **state)
{
	static pthread_t bystander;
	static sem_t leave;

	assert_configured("budget=0,wait_timeout=20ms");
	sem_init(&leave, 0, 0);
	pthread_create(&bystander, NULL, stand_by, &leave);
	m9_assert_finding_with(
	    M9_OUT_OF_SPACE, "within wait_timeout", kalloc(16, M_WAITOK));
	sem_post(&leave);
	pthread_join(bystander, NULL);
}

static void *
free_once_asleep(void *block)
{
	m9_wait_asleep(1);
	kfree(block);
	return NULL;
}

static void
a_plain_pthread_can_end_the_sleep_of_the_test(void **state)
{
	pthread_t helper;

	m9_set_budget(16);
	pthread_create(&helper, NULL, free_once_asleep, kalloc(16, M_WAITOK));
	assert_false(refuses(16, M_WAITOK));
	pthread_join(helper, NULL);
	assert_int_equal(m9_type_stats("devbuf")->sleeps, 1);
}

static void
nothing_sleeps_during_autoconf(void **state)
{
	static struct order o = { .size = 16, .flags = M_WAITOK };

	m9_set_budget(0);
	m9_assert_finding_with(
	    M9_OUT_OF_SPACE, "during autoconf", m9_autoconf(order_run, &o));
}

static void
a_reset_restores_the_budget_and_ends_sleepers(void **state)
{
	struct order o;

	m9_set_budget(0);
	m9_set_limit("devbuf", 0);
	order_place(&o, 16, M_WAITOK, 1);
	m9_reset();
	assert_null(o.block);
	assert_false(refuses(16, M_NOWAIT));
	assert_int_equal(m9_type_stats(NULL)->bytes, 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(the_budget_counts_buckets_and_no_red_zones),
		m9_unit_test(a_budget_below_what_is_in_use_takes_nothing_away),
		m9_unit_test(the_budget_cannot_exceed_kmem_size),
		m9_unit_test(restoring_the_budget_wakes_every_sleeper),
		m9_unit_test(restoring_the_reserve_wakes_a_sleeper),
		m9_unit_test(options_restore_and_wake_too),
		m9_unit_test(a_limit_binds_one_type_once_it_is_reached),
		m9_unit_test(a_free_of_its_type_wakes_a_sleeper_at_the_limit),
		m9_unit_test(freed_memory_goes_to_the_oldest_sleeper),
		m9_unit_test(a_large_sleeper_does_not_block_a_small_one),
		m9_unit_test(out_of_space_names_the_limit_and_the_request),
		m9_unit_test(
		    joining_a_sleeper_that_nobody_can_wake_is_out_of_space),
		m9_unit_test(
		    with_a_thread_that_might_free_it_takes_wait_timeout),
		m9_unit_test(a_plain_pthread_can_end_the_sleep_of_the_test),
		m9_unit_test(nothing_sleeps_during_autoconf),
		m9_unit_test(a_reset_restores_the_budget_and_ends_sleepers),
	};

	return RUN_TESTS(tests);
}
