/* cmocka tests that use the glue.  The argument picks a group. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* cmocka 2.0's, which aborts when assertions do. */
#ifndef stop
#define stop() _stop()

static void
_stop(void)
{
	__builtin_abort();
}
#endif

#include "support/kernel.h"

#include <sys/task.h>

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

static void
cannot_fail(void **state)
{
	kfree(kalloc(16, M_WAITOK));
}

static void
stop_hardware(void)
{
	function_called();
}

static void
forgets_to_stop(void **state)
{
	void *p = kalloc(16, M_NOWAIT);

	expect_function_call(stop_hardware);
	if (p != NULL)
		stop_hardware();
	kfree(p);
}

static void
always_stops(void **state)
{
	expect_function_call(stop_hardware);
	careful(state);
	stop_hardware();
}

static void
stops_tidily(void **state)
{
	careful(state);
	stop();
}

static void
stops_and_leaks(void **state)
{
	leaky(state);
	stop();
}

static void
insist(void *unused)
{
	insistent(NULL);
}

static void
insists_in_a_task(void **state)
{
	struct task task;

	task_set(&task, insist, NULL);
	task_add(systq, &task);
	m9_settle();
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
	const struct CMUnitTest partly[] = {
		m9_unit_test(careful),
		m9_unit_test(insistent),
	};
	const struct CMUnitTest unjudged[] = { m9_unit_test(insistent) };
	const struct CMUnitTest task[] = { m9_unit_test(insists_in_a_task) };
	const struct CMUnitTest idle[] = { m9_sweep_test(cannot_fail) };
	const struct CMUnitTest mocks[] = {
		m9_sweep_test(forgets_to_stop),
		m9_sweep_test(always_stops),
	};
	const struct CMUnitTest stops[] = {
		m9_sweep_test(stops_tidily),
		m9_sweep_test(stops_and_leaks),
	};

	RUN_IF_NAMED(argv[1], units);
	RUN_IF_NAMED(argv[1], sweeps);
	RUN_IF_NAMED(argv[1], partly);
	RUN_IF_NAMED(argv[1], unjudged);
	RUN_IF_NAMED(argv[1], task);
	RUN_IF_NAMED(argv[1], idle);
	RUN_IF_NAMED(argv[1], mocks);
	RUN_IF_NAMED(argv[1], stops);
	return RUN_TESTS(clean);
}
