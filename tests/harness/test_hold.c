/* Holding a request asleep while the test changes the world. */
#include <pthread.h>
#include <unistd.h>

#include "harness/requests.h"

struct cache {
	void *entry;
	bool looks_again;
};

static void
cache_fill(void *cache)
{
	struct cache *c = cache;
	void *entry;

	if (c->entry != NULL)
		return;
	entry = kalloc(16, M_WAITOK);
	if (c->looks_again && c->entry != NULL)
		kfree(entry);
	else
		c->entry = entry;
}

static void
race_to_fill(bool looks_again)
{
	struct cache c = { .looks_again = looks_again };
	struct m9_thread *slow;

	add_rule(.action = M9_HOLD, .nth = 1);
	slow = m9_thread_start(cache_fill, &c);
	m9_wait_asleep(1);
	cache_fill(&c);
	m9_release();
	assert_null(m9_thread_join(slow));
	kfree(c.entry);
}

static void
a_change_while_asleep_shows_its_bug_every_time(void **state)
{
	for (int i = 0; i < 20; i++) {
		race_to_fill(false);
		m9_assert_finding(M9_LEAK, m9_check());
	}
}

static void
code_that_looks_again_after_its_sleep_is_silent(void **state)
{
	race_to_fill(true);
	assert_int_equal(m9_check(), 0);
	assert_int_equal(m9_type_stats("devbuf")->sleeps, 1);
}

static void
only_release_ends_a_hold(void **state)
{
	void *other = kalloc(16, M_WAITOK);
	struct order o[2];

	add_rule(.action = M9_HOLD);
	order_place(&o[0], 16, M_WAITOK, 1);
	order_place(&o[1], 16, M_WAITOK, 2);
	kfree(other);
	m9_set_budget(M9_DEFAULT);
	m9_clock_advance(3600 * M9_SEC);
	assert_int_equal(m9_type_stats("devbuf")->bytes, 0);
	m9_release();
	assert_false(is_null(order_collect(&o[0])));
	assert_false(is_null(order_collect(&o[1])));
}

static void
a_hold_has_filters(void **state)
{
	struct order o;

	add_rule(.action = M9_HOLD, .function = "order_run", .size_min = 32);
	assert_false(refuses(32, M_WAITOK));
	order_place(&o, 32, M_WAITOK, 1);
	m9_release();
	assert_false(is_null(order_collect(&o)));
}

static void
a_released_request_still_meets_the_budget(void **state)
{
	struct order o;

	add_rule(.action = M9_HOLD);
	order_place(&o, 16, M_WAITOK, 1);
	m9_set_budget(0);
	m9_release();
	m9_wait_asleep(1);
	assert_int_equal(m9_type_stats("devbuf")->sleeps, 2);
	m9_set_budget(M9_DEFAULT);
	assert_false(is_null(order_collect(&o)));
}

static void
holding_the_only_thread_is_a_deadlock(void **state)
{
	assert_configured("wait_timeout=20ms");
	add_rule(.action = M9_HOLD);
	m9_assert_finding_with(M9_DEADLOCK, "m9_release", kalloc(16, M_WAITOK));
}

static void
joining_before_the_release_is_a_deadlock(void **state)
{
	static struct order o;

	assert_configured("wait_timeout=1h");
	add_rule(.action = M9_HOLD);
	order_place(&o, 16, M_WAITOK, 1);
	m9_assert_finding_with(
	    M9_DEADLOCK, "m9_release", m9_thread_join(o.thread));
}

static void
waiting_for_a_sleep_that_never_comes_is_a_deadlock(void **state)
{
	static struct order o;

	assert_configured("wait_timeout=1h");
	m9_assert_finding_with(
	    M9_DEADLOCK, "fall asleep", order_place(&o, 16, M_WAITOK, 1));
}

static void
nothing_is_held_during_autoconf(void **state)
{
	struct order o = { .size = 16, .flags = M_WAITOK };

	add_rule(.action = M9_HOLD);
	m9_autoconf(order_run, &o);
	assert_false(is_null(o.block));
}

static void *
order_late(void *order)
{
	usleep(20000); /* Let the test be first to wait. */
	order_run(order);
	return NULL;
}

static void
the_last_pthread_to_sleep_leaves_the_watcher_to_act(void **state)
{
	struct order o = { .size = 16, .flags = M_WAITOK };
	pthread_t thread;

	m9_set_budget(0);
	assert_int_equal(pthread_create(&thread, NULL, order_late, &o), 0);
	m9_wait_asleep(1);
	m9_set_budget(M9_DEFAULT);
	pthread_join(thread, NULL);
	assert_false(is_null(o.block));
}

static void
a_cancelled_sleeper_leaves_the_simulator_usable(void **state)
{
	struct order o = { .size = 16, .flags = M_WAITOK };
	pthread_t thread;

	assert_configured("budget=0,wait_timeout=100ms");
	assert_int_equal(pthread_create(&thread, NULL, order_late, &o), 0);
	m9_assert_finding(M9_OUT_OF_SPACE, m9_wait_asleep(1);
			  pthread_cancel(thread); pthread_join(thread, NULL));
	assert_true(refuses(16, M_NOWAIT));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(a_change_while_asleep_shows_its_bug_every_time),
		m9_unit_test(code_that_looks_again_after_its_sleep_is_silent),
		m9_unit_test(only_release_ends_a_hold),
		m9_unit_test(a_hold_has_filters),
		m9_unit_test(a_released_request_still_meets_the_budget),
		m9_unit_test(holding_the_only_thread_is_a_deadlock),
		m9_unit_test(joining_before_the_release_is_a_deadlock),
		m9_unit_test(
		    waiting_for_a_sleep_that_never_comes_is_a_deadlock),
		m9_unit_test(nothing_is_held_during_autoconf),
		m9_unit_test(
		    the_last_pthread_to_sleep_leaves_the_watcher_to_act),
		m9_unit_test(a_cancelled_sleeper_leaves_the_simulator_usable),
	};

	return RUN_TESTS(tests);
}
