/* Each test allows for any allocation failing, so that it can be swept. */
#include <sys/param.h>
#include <sys/systm.h>

#include <malloc9/cmocka.h>

#include "lease.h"

static int
load(void **state)
{
	return m9_module_load("lease");
}

static int
unload(void **state)
{
	return m9_module_unload("lease");
}

static void
an_address_has_one_holder(void **state)
{
	if (lease_request(7, "alpha") != 0)
		return;
	assert_int_equal(lease_request(7, "beta"), EBUSY);
	assert_int_equal(lease_request(7, "alpha"), 0);
}

static void
a_lease_runs_out_unless_renewed(void **state)
{
	if (lease_request(1, "alpha") != 0 || lease_request(2, "beta") != 0)
		return;
	m9_clock_advance((LEASE_SECONDS - 1) * M9_SEC);
	assert_int_equal(lease_request(1, "alpha"), 0);
	m9_clock_advance(M9_SEC);
	assert_true(lease_is_held(1));
	assert_false(lease_is_held(2));
}

static void
request_from_interrupt(void *error)
{
	*(int *)error = lease_request(3, "gamma");
}

static void
an_interrupt_thread_may_ask(void **state)
{
	int error;

	m9_interrupt(M9_INTR_THREAD, request_from_interrupt, &error);
	assert_int_equal(error, m9_injected() == 0 ? 0 : ENOBUFS);
	assert_int_equal(lease_is_held(3), error == 0);
}

#define lease_test(f) m9_unit_test_setup_teardown(f, load, unload)

int
main(void)
{
	const struct CMUnitTest tests[] = {
		lease_test(an_address_has_one_holder),
		lease_test(a_lease_runs_out_unless_renewed),
		lease_test(an_interrupt_thread_may_ask),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
