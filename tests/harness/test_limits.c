/* Nothing stops at a fixed number, but for what would never stop. */
#include "support/bugs.h"
#include "support/capture.h"

#include <sys/mutex.h>
#include <sys/task.h>
#include <sys/timeout.h>

#define MANY 5000

static struct task tasks[MANY];
static struct timeout timeouts[MANY];
static int done;
static volatile int busy;

static int
clear(void **state)
{
	done = 0;
	busy = 1;
	return 0;
}

static void
count(void *unused)
{
	done++;
}

static void
every_task_runs(void **state)
{
	for (size_t i = 0; i < MANY; i++) {
		task_set(&tasks[i], count, NULL);
		task_add(systq, &tasks[i]);
	}
	m9_settle();
	assert_int_equal(done, MANY);
}

static void
every_timer_of_one_instant_runs(void **state)
{
	for (size_t i = 0; i < MANY; i++) {
		timeout_set(&timeouts[i], count, NULL);
		timeout_add_sec(&timeouts[i], 1);
	}
	m9_clock_advance(2 * M9_SEC);
	assert_int_equal(done, MANY);
}

static void
expect_order(void *place)
{
	KASSERT((intptr_t)place == done++);
}

static void
scattered_timers_run_in_order(void **state)
{
	for (intptr_t i = 0; i < MANY; i++) {
		const intptr_t place = i * 7919 % MANY;

		timeout_set(&timeouts[i], expect_order, (void *)place);
		timeout_add(&timeouts[i], (int)place + 1);
	}
	m9_clock_advance(3600 * M9_SEC);
	assert_int_equal(done, MANY);
}

static void
step(void *at_the_end)
{
	if (++done < MANY)
		task_add(systq, &tasks[0]);
	else if (at_the_end != NULL)
		panic("the last step");
}

static void
a_chain_of_tasks_runs_to_its_end(void **state)
{
	task_set(&tasks[0], step, NULL);
	task_add(systq, &tasks[0]);
	assert_string_equal(STDERR_OF(m9_settle()), "");
	assert_int_equal(done, MANY);
	done = 0;
	task_set(&tasks[0], step, &done);
	task_add(systq, &tasks[0]);
	m9_assert_panics_with("the last step", m9_settle());
}

static void
a_thread_may_hold_any_number_of_locks(void **state)
{
	static struct mutex mutexes[300];

	for (size_t i = 0; i < nitems(mutexes); i++) {
		mtx_init_flags(&mutexes[i], IPL_NONE, NULL, MTX_DUPOK);
		mtx_enter(&mutexes[i]);
	}
	for (size_t i = nitems(mutexes); i-- > 0;)
		mtx_leave(&mutexes[i]);
	assert_no_finding();
}

static void
spin(void)
{
	while (busy)
		DELAY(100);
}

static void
doze(void)
{
	while (busy)
		tsleep_nsec(&done, 0, "poll", M9_MSEC);
}

static void
an_endless_poll_is_named(void **state)
{
	const struct m9_finding *f =
	    m9_assert_finding_with(M9_DEADLOCK, "has polled", spin());

	assert_string_equal(m9_locate(f->site).function, "spin");
	f = m9_assert_finding_with(M9_DEADLOCK, "has polled", doze());
	assert_string_equal(m9_locate(f->site).function, "doze");
}

static void
finish(void *unused)
{
	busy = 0;
}

static void
a_poll_that_a_timer_ends_is_silent(void **state)
{
	timeout_set(&timeouts[0], finish, NULL);
	timeout_add_sec(&timeouts[0], 3600);
	spin();
	assert_no_finding();
}

static void
a_slow_poll_with_an_end_is_silent(void **state)
{
	for (int i = 0; i < 10000; i++)
		DELAY(100000);
	assert_no_finding();
}

#define TEST(f) m9_unit_test_setup_teardown(f, clear, NULL)

int
main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(every_task_runs),
		TEST(every_timer_of_one_instant_runs),
		TEST(scattered_timers_run_in_order),
		TEST(a_chain_of_tasks_runs_to_its_end),
		TEST(a_thread_may_hold_any_number_of_locks),
		TEST(an_endless_poll_is_named),
		TEST(a_poll_that_a_timer_ends_is_silent),
		TEST(a_slow_poll_with_an_end_is_silent),
	};

	return RUN_TESTS(tests);
}
