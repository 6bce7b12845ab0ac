/* <malloc9/cmocka.h>: groups whose tests fail on purpose, run in a child. */
#include "harness/requests.h"
#include "support/child.h"

static const struct CMUnitTest *subject;
static int group_datum, own_datum;

static void
say(const char *word)
{
	fputs(word, stdout);
}

static void
is_fresh(void **state)
{
	assert_no_finding();
	assert_int_equal(m9_type_stats(NULL)->requests, 0);
	assert_false(refuses(16, M_WAITOK));
	assert_pattern("..");
}

static void
run_between_fresh_tests(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(is_fresh),
		*subject,
		m9_unit_test(is_fresh),
	};

	unsetenv("CMOCKA_MESSAGE_OUTPUT");
	exit(RUN_TESTS(tests));
}

/* Run one test, and check that the next is none the worse for it. */
static const struct child *
run_subject(struct CMUnitTest test, int failures)
{
	const struct child *c;

	subject = &test;
	c = run_child(run_between_fresh_tests, "");
	subject = NULL;
	assert_contains(strstr(c->out, test.name), "[       OK ] is_fresh");
	assert_int_equal(c->status, failures);
	return c;
}

#define RUN(f, failures) \
	run_subject((struct CMUnitTest)m9_unit_test(f), failures)
#define RUN_FIXED(f, setup, failures)                                         \
	run_subject(                                                          \
	    (struct CMUnitTest)m9_unit_test_setup_teardown(f, setup, detach), \
	    failures)

static void
make_a_mess(void)
{
	(void)kalloc(16, M_WAITOK);
	add_rule(.from = 1);
	m9_set_budget(0);
}

static void
panics(void **state)
{
	make_a_mess();
	panic("on purpose");
}

static void
faults(void **state)
{
	make_a_mess();
	poke(kalloc(16, M_NOWAIT), 0);
}

static void
leaks(void **state)
{
	make_a_mess();
}

static void
asserts(void **state)
{
	make_a_mess();
	assert_int_equal(1, 2);
}

static void
skips(void **state)
{
	make_a_mess();
	skip();
}

static void
assert_in_handler(void *unused)
{
	M9_EXPECT_PANIC(assert_int_equal(1, 2));
}

static void
asserts_deep_inside(void **state)
{
	m9_interrupt(M9_INTR_FAST, assert_in_handler, NULL);
}

static void
asserts_with_a_sleeper(void **state)
{
	static struct order o;

	make_a_mess();
	order_place(&o, 16, M_WAITOK, 1);
	assert_int_equal(1, 2);
}

static void
panic_here(void *unused)
{
	panic("elsewhere");
}

static void
panics_elsewhere(void **state)
{
	m9_thread_join(m9_thread_start(panic_here, NULL));
}

static void
misses_a_panic(void **state)
{
	m9_assert_panics(outcomes(1));
}

static void
meets_other_words(void **state)
{
	m9_assert_panics_with("here only", panic("there"));
}

static void
meets_another_kind(void **state)
{
	m9_assert_finding(M9_DOUBLE_FREE, panic("another kind"));
}

static void
a_panic_or_a_fault_fails_its_test_alone(void **state)
{
	const struct child *c = RUN(panics, 1);

	assert_contains(c->out, "[  FAILED  ] panics");
	assert_contains(c->err, "malloc9: panic: on purpose");
	assert_null(strstr(c->err, "malloc9: leak"));
	assert_contains(RUN(faults, 1)->err, "malloc9: fault: a NULL pointer");
	assert_contains(RUN(panics_elsewhere, 1)->err, "panic: elsewhere");
}

static void
a_leak_fails_its_test_alone(void **state)
{
	assert_contains(RUN(leaks, 1)->err, "when the test ended");
}

static void
a_failed_assertion_is_not_also_a_leak(void **state)
{
	assert_null(strstr(RUN(asserts, 1)->err, "malloc9: leak"));
	assert_null(strstr(RUN(asserts_deep_inside, 1)->err, "malloc9: "));
	assert_null(
	    strstr(RUN(asserts_with_a_sleeper, 1)->err, "malloc9: leak"));
}

static void
a_skip_is_a_skip(void **state)
{
	assert_contains(RUN(skips, 0)->out, "[  SKIPPED ] skips");
}

static void
an_unmet_expectation_fails_and_says_what_it_wanted(void **state)
{
	assert_contains(
	    RUN(misses_a_panic, 1)->err, "expected a panic from: outcomes(1)");
	assert_contains(
	    RUN(meets_other_words, 1)->err, "expected \"here only\" in: there");
	assert_contains(
	    RUN(meets_another_kind, 1)->err, "expected double-free");
}

static int
attach(void **state)
{
	say("<setup>");
	*state = kalloc(16, M_WAITOK);
	return 0;
}

static int
refuse_to_attach(void **state)
{
	return -1;
}

static int
detach(void **state)
{
	say("<teardown>");
	kfree(*state);
	return 0;
}

static void
uses_its_state(void **state)
{
	say("<test>");
	poke(*state, 15);
}

static void
frees_its_state_and_panics(void **state)
{
	kfree(*state);
	panic("on purpose");
}

static void
fixtures_run_between_the_reset_and_the_leak_check(void **state)
{
	assert_contains(RUN_FIXED(uses_its_state, attach, 0)->out,
	    "<setup><test><teardown>");
}

static void
the_teardown_runs_after_an_assertion_or_a_panic(void **state)
{
	const struct child *c;

	assert_contains(RUN_FIXED(asserts, attach, 1)->out, "<teardown>");
	c = RUN_FIXED(frees_its_state_and_panics, attach, 1);
	assert_contains(c->out, "<teardown>");
	assert_null(strstr(c->err, "double-free"));
}

static void
a_failed_setup_runs_neither_test_nor_teardown(void **state)
{
	const struct child *c = RUN_FIXED(uses_its_state, refuse_to_attach, 1);

	assert_contains(c->err, "its setup failed");
	assert_null(strchr(c->out, '<'));
}

static int
group_begins(void **state)
{
	*state = &group_datum;
	return 0;
}

static void
has_group_state(void **state)
{
	assert_ptr_equal(*state, &group_datum);
	*state = NULL;
}

static int
group_ends(void **state)
{
	say(*state == &group_datum ? "<group's own>" : "<lost>");
	return 0;
}

static void
has_own_state(void **state)
{
	assert_ptr_equal(*state, &own_datum);
}

static void
run_groups_with_state(void)
{
	const struct CMUnitTest shared[] = {
		m9_unit_test(has_group_state),
		cmocka_unit_test(has_group_state),
		m9_sweep_test(has_group_state),
		m9_unit_test(has_group_state),
	};
	const struct CMUnitTest own[] = {
		m9_unit_test(is_fresh),
		cmocka_unit_test_prestate(has_own_state, &own_datum),
	};

	exit(cmocka_run_group_tests(shared, group_begins, group_ends) +
	    RUN_TESTS(own));
}

static void
group_state_reaches_every_sort_of_test(void **state)
{
	const struct child *c = run_child(run_groups_with_state, "");

	assert_contains(c->out, "<group's own>");
	assert_int_equal(c->status, 0);
}

static void
leaks_without_the_glue(void **unused)
{
	(void)kalloc(16, M_WAITOK);
}

static void
a_leak_between_tests_fails_the_program(void **state)
{
	const struct child *c = run_subject(
	    (struct CMUnitTest)cmocka_unit_test(leaks_without_the_glue), 1);

	assert_contains(c->err, "when the next test reset the simulator");
	assert_contains(c->err, "allocated  leaks_without_the_glue ");
}

static void
assert_on_thread(void *unused)
{
	assert_non_null(unused);
}

static void
fail_an_assertion_on_a_thread(void)
{
	m9_thread_join(m9_thread_start(assert_on_thread, NULL));
}

static void
asserts_on_a_thread(void **state)
{
	fail_an_assertion_on_a_thread();
}

static void
expects_a_panic_from_a_thread(void **state)
{
	(void)M9_EXPECT(M9_PANIC, fail_an_assertion_on_a_thread());
}

static void
passes_on_a_thread(void **state)
{
	m9_thread_join(m9_thread_start(assert_on_thread, state));
}

static void
keep_running(void *unused)
{
	for (;;)
		DELAY(1);
}

static void
asserts_beside_a_thread(void **state)
{
	m9_thread_start(keep_running, NULL);
	assert_int_equal(1, 2);
}

static void
an_assertion_on_a_kernel_thread_fails_its_test_alone(void **state)
{
	const struct child *c = RUN(asserts_on_a_thread, 1);

	assert_contains(c->err, "unused");
	assert_contains(c->err, "failed     assert_on_thread ");
	RUN(expects_a_panic_from_a_thread, 1);
	assert_null(strstr(RUN(passes_on_a_thread, 0)->err, "malloc9: "));
	assert_contains(RUN(asserts_beside_a_thread, 1)->err, "1 != ");
}

static void
an_assertion_on_a_kernel_thread_is_placed(void **state)
{
	const struct child *c = run_child(fail_an_assertion_on_a_thread, "");

	assert_int_not_equal(c->status, 0);
	assert_contains(c->err, "exited from a kernel thread");
	assert_contains(c->err, "exited     assert_on_thread ");
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_panic_or_a_fault_fails_its_test_alone),
		cmocka_unit_test(a_leak_fails_its_test_alone),
		cmocka_unit_test(a_failed_assertion_is_not_also_a_leak),
		cmocka_unit_test(a_skip_is_a_skip),
		cmocka_unit_test(
		    an_unmet_expectation_fails_and_says_what_it_wanted),
		cmocka_unit_test(
		    fixtures_run_between_the_reset_and_the_leak_check),
		cmocka_unit_test(
		    the_teardown_runs_after_an_assertion_or_a_panic),
		cmocka_unit_test(a_failed_setup_runs_neither_test_nor_teardown),
		cmocka_unit_test(group_state_reaches_every_sort_of_test),
		cmocka_unit_test(a_leak_between_tests_fails_the_program),
		cmocka_unit_test(
		    an_assertion_on_a_kernel_thread_fails_its_test_alone),
		cmocka_unit_test(an_assertion_on_a_kernel_thread_is_placed),
	};

	return RUN_TESTS(tests);
}
