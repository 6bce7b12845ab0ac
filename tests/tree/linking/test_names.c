/* Which definition a kernel name gets, and what happens if it has none. */
#include <sys/param.h>
#include <sys/systm.h>

#include <malloc9/cmocka.h>

#include "gadget.h"

int host_getpid(void) M9_HOST(getpid);

int
bus_read(int reg)
{
	return reg * 2;
}

int
gadget_revision(void)
{
	return 2;
}

size_t
strlcpy(char *to, const char *from, size_t size)
{
	return size + 2000;
}

static void
assert_in(const struct m9_finding *f, const char *function)
{
	const struct m9_location at = m9_locate(f->site);

	assert_true(f->panicked);
	assert_string_equal(at.function, function);
	assert_non_null(__builtin_strstr(at.file, "gadget.c"));
	assert_non_null(__builtin_strstr(f->message, "KERNEL_SOURCES"));
}

static void
a_missing_function_is_named_with_its_caller(void **state)
{
	assert_in(m9_assert_finding_with(M9_UNIMPLEMENTED,
		      "bus_enable() was called", gadget_enable()),
	    "gadget_enable");
}

static void
missing_data_is_named_when_read_or_written(void **state)
{
	assert_in(m9_assert_finding_with(
		      M9_UNIMPLEMENTED, "bus_config was read", gadget_speed()),
	    "gadget_speed");
	assert_in(m9_assert_finding_with(M9_UNIMPLEMENTED,
		      "bus_config was written", gadget_set_speed(1)),
	    "gadget_set_speed");
}

static void
a_function_that_the_test_supplies_is_silent(void **state)
{
	assert_int_equal(gadget_status(), 6);
}

static void
a_kernel_name_does_not_bind_to_libc(void **state)
{
	m9_assert_finding_with(M9_UNIMPLEMENTED, "time()", gadget_uptime());
	m9_assert_finding_with(M9_UNIMPLEMENTED, "open()", gadget_open());
}

static void
libc_supplies_what_means_the_same(void **state)
{
	assert_int_equal(gadget_name_length("gadget0"), 7);
}

static void
libc_keeps_its_own_of_a_name_that_the_kernel_defines(void **state)
{
	assert_int_equal(getpid(), -7);
	assert_true(host_getpid() > 0);
}

static void
the_test_wins_over_a_kernel_source(void **state)
{
	assert_int_equal(gadget_asks_for_revision(), 2);
}

static void
both_win_over_malloc9(void **state)
{
	char name[8] = "";

	assert_int_equal(strlcat(name, "a", sizeof(name)), 1008);
	assert_int_equal(strlcpy(name, "a", sizeof(name)), 2008);
}

static void
defines_reach_the_kernel_sources(void **state)
{
	assert_int_equal(gadget_units(), 4);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(a_missing_function_is_named_with_its_caller),
		m9_unit_test(missing_data_is_named_when_read_or_written),
		m9_unit_test(a_function_that_the_test_supplies_is_silent),
		m9_unit_test(a_kernel_name_does_not_bind_to_libc),
		m9_unit_test(libc_supplies_what_means_the_same),
		m9_unit_test(
		    libc_keeps_its_own_of_a_name_that_the_kernel_defines),
		m9_unit_test(the_test_wins_over_a_kernel_source),
		m9_unit_test(both_win_over_malloc9),
		m9_unit_test(defines_reach_the_kernel_sources),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
