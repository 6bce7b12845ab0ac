/* Catching panics, the hook, reset and the exit status. */
#include <pthread.h>

#include "harness/requests.h"
#include "support/child.h"

static jmp_buf escape;
static int hook_calls;

static void
do_panic(void *unused)
{
	panic("unit %d is %s", 3, "lost");
}

static void
do_nothing(void *unused)
{
}

static void
free_as_temp(void *unused)
{
	kfree_as(kalloc(16, M_WAITOK), M_TEMP);
}

static int
remove_hook(void **state)
{
	m9_set_panic_hook(NULL, NULL);
	hook_calls = 0;
	return 0;
}

static void
catch_gives_the_formatted_panic_or_null(void **state)
{
	const struct m9_finding *volatile f = NULL;

	assert_null(m9_catch(do_nothing, NULL));
	assert_contains(STDERR_OF(f = m9_catch(do_panic, NULL)),
	    "malloc9: panic: unit 3 is lost\n");
	assert_int_equal(f->kind, M9_PANIC);
	assert_string_equal(f->kernel_text, "panic: unit 3 is lost\n");
	assert_string_equal(m9_locate(f->site).function, "do_panic");
	assert_ptr_equal(m9_finding(0), f);
	assert_int_equal(m9_check(), 0);
}

static void
the_innermost_catch_takes_the_panic(void **state)
{
	m9_assert_panics_with("outer", {
		m9_assert_panics_with("lost", do_panic(NULL));
		panic("outer");
	});
	assert_findings(2);
}

static void
catch_forgives_no_finding_that_is_not_a_panic(void **state)
{
	assert_contains(
	    STDERR_OF(assert_null(m9_catch(free_as_temp, NULL))), "wrong-type");
	assert_int_equal(m9_check(), 1);
	m9_reset();
}

static void
expect_silences_its_kind_and_no_other(void **state)
{
	assert_string_equal(STDERR_OF(assert_non_null(
				m9_expect(M9_WRONG_TYPE, free_as_temp, NULL))),
	    "");
	assert_int_equal(m9_check(), 0);
	assert_contains(
	    STDERR_OF(assert_null(m9_expect(M9_LEAK, do_panic, NULL))), "lost");
	assert_int_equal(m9_check(), 1);
	m9_reset();
}

static void
a_panic_excuses_only_the_blocks_then_live(void **state)
{
	(void)kalloc(16, M_WAITOK);
	m9_assert_panics(do_panic(NULL));
	assert_int_equal(m9_check(), 0);
	(void)kalloc(24, M_WAITOK);
	assert_int_equal(m9_assert_finding(M9_LEAK, m9_check())->size, 24);
}

static void
a_panic_leaves_the_interrupt_that_it_was_in(void **state)
{
	m9_assert_panics(m9_interrupt(M9_INTR_FAST, do_panic, NULL));
	assert_false(refuses(16, M_WAITOK));
	assert_findings(1);
}

static void
count_calls(const struct m9_finding *f, void *seen)
{
	hook_calls++;
	*(const struct m9_finding **)seen = f;
}

static void
the_hook_sees_each_panic_and_outlives_a_reset(void **state)
{
	static const struct m9_finding *seen;
	const struct m9_finding *caught;

	m9_set_panic_hook(count_calls, (void *)&seen);
	m9_reset();
	caught = m9_assert_panics(do_panic(NULL));
	assert_ptr_equal(seen, caught);
	m9_assert_finding(M9_WRONG_TYPE, free_as_temp(NULL));
	m9_set_panic_hook(NULL, NULL);
	m9_assert_panics(do_panic(NULL));
	assert_int_equal(hook_calls, 1);
}

static void
panic_again(const struct m9_finding *f, void *unused)
{
	hook_calls++;
	panic("in the hook");
}

static void
a_panic_in_the_hook_does_not_call_it_again(void **state)
{
	m9_set_panic_hook(panic_again, NULL);
	m9_assert_panics_with("in the hook", do_panic(NULL));
	m9_assert_panics_with("in the hook", do_panic(NULL));
	assert_int_equal(hook_calls, 2);
}

static int
decide_to_panic(const struct m9_request *q, void *unused)
{
	panic("in the callback");
}

static void
rules_work_on_after_a_panic_in_a_callback(void **state)
{
	add_rule(.nth = 1, .decide = decide_to_panic);
	m9_assert_panics_with("in the callback", kalloc(16, M_NOWAIT));
	assert_int_equal(m9_type_stats(NULL)->bytes, 0);
	m9_fail_nth(2);
	assert_pattern(".x.");
}

static void
a_sleeper_sleeps_on_through_a_panic(void **state)
{
	static struct order o;

	m9_set_budget(0);
	order_place(&o, 16, M_WAITOK, 1);
	m9_assert_panics(do_panic(NULL));
	m9_set_budget(M9_DEFAULT);
	assert_false(is_null(order_collect(&o)));
}

static void
a_reset_forgets_blocks_findings_and_the_console(void **state)
{
	assert_configured("console=0");
	(void)kalloc(16, M_WAITOK);
	printf("hello\n");
	m9_assert_finding(M9_WRONG_TYPE, free_as_temp(NULL));
	m9_reset();
	assert_no_finding();
	assert_string_equal(m9_console(), "");
	assert_int_equal(m9_type_stats(NULL)->requests, 0);
	assert_int_equal(m9_check(), 0);
}

/* Each of these is a whole program. */

static void
behave(void)
{
	(void)refuses(16, M_WAITOK);
}

static void
leak(void)
{
	(void)kalloc(16, M_WAITOK);
}

static void
panic_uncaught(void)
{
	do_panic(NULL);
}

static void
panic_caught(void)
{
	m9_catch(do_panic, NULL);
}

static void
exit_with_7(void)
{
	exit(7);
}

static void
jump_away(const struct m9_finding *f, void *unused)
{
	longjmp(escape, 1);
}

static void
panic_twice_into_a_jumping_hook(void)
{
	m9_set_panic_hook(jump_away, NULL);
	if (setjmp(escape) == 0)
		do_panic(NULL);
	if (setjmp(escape) == 0)
		do_panic(NULL);
	behave();
}

static void
panic_into_a_returning_hook(void)
{
	static const struct m9_finding *seen;

	m9_set_panic_hook(count_calls, (void *)&seen);
	do_panic(NULL);
}

static void *
pthread_panic(void *unused)
{
	do_panic(NULL);
	return &escape;
}

static void
join_a_pthread_that_panics(void *unused)
{
	pthread_t thread;
	void *result;

	pthread_create(&thread, NULL, pthread_panic, NULL);
	pthread_join(thread, &result);
	if (result == NULL)
		printf("it was stopped\n");
}

static void
panic_on_another_thread(void)
{
	if (m9_catch(join_a_pthread_that_panics, NULL) == NULL)
		printf("no jump crossed threads\n");
}

static void
leave_a_sleeper(void)
{
	static struct order o;

	m9_set_budget(0);
	order_place(&o, 16, M_WAITOK, 1);
}

static void
a_clean_run_prints_nothing_and_keeps_its_status(void **state)
{
	const struct child *c = run_child(behave, "");

	assert_int_equal(c->status, 0);
	assert_string_equal(c->out, "");
	assert_string_equal(c->err, "");
	assert_int_equal(run_child(exit_with_7, "")->status, 7);
}

static void
an_open_finding_exits_1(void **state)
{
	assert_int_equal(run_child(leak, "")->status, 1);
	assert_int_equal(run_child(leak, "keep=devbuf")->status, 0);
}

static void
a_panic_aborts_unless_it_is_caught(void **state)
{
	assert_int_equal(
	    run_child(panic_uncaught, "")->status, SIGNALLED(SIGABRT));
	assert_int_equal(run_child(panic_caught, "")->status, 0);
}

static void
a_hook_catches_only_by_jumping(void **state)
{
	assert_int_equal(
	    run_child(panic_twice_into_a_jumping_hook, "")->status, 0);
	assert_int_equal(run_child(panic_into_a_returning_hook, "")->status,
	    SIGNALLED(SIGABRT));
}

static void
a_panic_stops_its_own_thread_and_fails(void **state)
{
	const struct child *c = run_child(panic_on_another_thread, "");

	assert_string_equal(
	    c->out, "it was stopped\nno jump crossed threads\n");
	assert_contains(c->err, "malloc9: panic: unit 3 is lost");
	assert_int_equal(c->status, 1);
}

static void
a_sleeper_does_not_keep_it_from_ending(void **state)
{
	assert_int_equal(run_child(leave_a_sleeper, "")->status, 0);
}

static void
a_misspelt_type_exits_2(void **state)
{
	const struct child *c = run_child(behave, "fail_type=M_DEVBUFF");

	assert_contains(c->err, "did you mean \"M_DEVBUF\"");
	assert_int_equal(c->status, 2);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(catch_gives_the_formatted_panic_or_null),
		m9_unit_test(the_innermost_catch_takes_the_panic),
		m9_unit_test(catch_forgives_no_finding_that_is_not_a_panic),
		m9_unit_test(expect_silences_its_kind_and_no_other),
		m9_unit_test(a_panic_excuses_only_the_blocks_then_live),
		m9_unit_test(a_panic_leaves_the_interrupt_that_it_was_in),
		m9_unit_test_setup_teardown(
		    the_hook_sees_each_panic_and_outlives_a_reset, NULL,
		    remove_hook),
		m9_unit_test_setup_teardown(
		    a_panic_in_the_hook_does_not_call_it_again, NULL,
		    remove_hook),
		m9_unit_test(rules_work_on_after_a_panic_in_a_callback),
		m9_unit_test(a_sleeper_sleeps_on_through_a_panic),
		m9_unit_test(a_reset_forgets_blocks_findings_and_the_console),
		cmocka_unit_test(
		    a_clean_run_prints_nothing_and_keeps_its_status),
		cmocka_unit_test(an_open_finding_exits_1),
		cmocka_unit_test(a_panic_aborts_unless_it_is_caught),
		cmocka_unit_test(a_hook_catches_only_by_jumping),
		cmocka_unit_test(a_panic_stops_its_own_thread_and_fails),
		cmocka_unit_test(a_sleeper_does_not_keep_it_from_ending),
		cmocka_unit_test(a_misspelt_type_exits_2),
	};

	return RUN_TESTS(tests);
}
