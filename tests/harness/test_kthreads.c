/* The threads that a test starts, and the virtual clock. */
#include <pthread.h>

#include "harness/requests.h"

static void
note_thread(void *id)
{
	*(pthread_t *)id = pthread_self();
}

static void
a_thread_runs_apart_and_joins_with_no_panic(void **state)
{
	pthread_t id = pthread_self();

	assert_null(m9_thread_join(m9_thread_start(note_thread, &id)));
	assert_false(pthread_equal(id, pthread_self()));
}

static void
panic_there(void *unused)
{
	panic("there");
}

static void
join_gives_the_panic_that_stopped_the_thread(void **state)
{
	const struct m9_finding *volatile joined = NULL;

	m9_assert_finding(M9_PANIC,
	    joined = m9_thread_join(m9_thread_start(panic_there, NULL)));
	assert_string_equal(joined->message, "there");
}

static void
catch_there(void *caught)
{
	*(bool *)caught = M9_EXPECT_PANIC(panic_there(NULL)) != NULL;
}

static void
a_thread_has_catches_of_its_own(void **state)
{
	bool caught = false;

	assert_null(m9_thread_join(m9_thread_start(catch_there, &caught)));
	assert_true(caught);
}

static void
joining_twice_is_refused(void **state)
{
	static pthread_t id;
	struct m9_thread *const thread = m9_thread_start(note_thread, &id);

	m9_thread_join(thread);
	m9_assert_panics_with("no thread or is gone", m9_thread_join(thread));
}

static void
start_a_waiter(void *order)
{
	struct order *o = order;

	o->thread = m9_thread_start(order_run, o);
}

static void
a_thread_started_in_an_interrupt_is_in_process_context(void **state)
{
	struct order o = { .size = 16, .flags = M_WAITOK };

	m9_interrupt(M9_INTR_FAST, start_a_waiter, &o);
	assert_false(is_null(order_collect(&o)));
}

static void
settle_waits_until_each_thread_sleeps_or_ends(void **state)
{
	struct order quick = { .size = 16, .flags = M_WAITOK };
	struct order stuck = { .size = KIB, .flags = M_WAITOK };

	m9_set_budget(16);
	start_a_waiter(&quick);
	start_a_waiter(&stuck);
	m9_settle();
	assert_int_equal(m9_type_stats(NULL)->sleeps, 1);
	assert_false(is_null(quick.block));
	m9_reset();
}

static void
allocate_for_ever(void *unused)
{
	while (!refuses(16, M_WAITOK))
		continue;
}

static void
a_reset_ends_a_thread_that_is_busy(void **state)
{
	m9_thread_start(allocate_for_ever, NULL);
	m9_reset();
	m9_settle();
	assert_int_equal(m9_type_stats(NULL)->requests, 0);
}

static void
the_clock_moves_only_when_told_and_ticks_follow(void **state)
{
	assert_pattern("..");
	assert_int_equal(m9_clock_now(), 0);
	m9_clock_advance(2 * M9_SEC);
	DELAY(5);
	assert_int_equal(m9_clock_now(), 2 * M9_SEC + 5 * M9_USEC);
	assert_int_equal(ticks, 2 * hz);
	m9_reset();
	assert_int_equal(m9_clock_now(), 0);
	assert_int_equal(ticks, 0);
}

static void
the_clock_does_not_wrap(void **state)
{
	m9_clock_advance(M9_SEC);
	m9_clock_advance(~0ULL);
	assert_true(m9_clock_now() > ~0ULL / 2);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(a_thread_runs_apart_and_joins_with_no_panic),
		m9_unit_test(join_gives_the_panic_that_stopped_the_thread),
		m9_unit_test(a_thread_has_catches_of_its_own),
		m9_unit_test(joining_twice_is_refused),
		m9_unit_test(
		    a_thread_started_in_an_interrupt_is_in_process_context),
		m9_unit_test(settle_waits_until_each_thread_sleeps_or_ends),
		m9_unit_test(a_reset_ends_a_thread_that_is_busy),
		m9_unit_test(the_clock_moves_only_when_told_and_ticks_follow),
		m9_unit_test(the_clock_does_not_wrap),
	};

	return RUN_TESTS(tests);
}
