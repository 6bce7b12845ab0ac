/* module(9), and the small things that a module's code calls. */
#include "support/bugs.h"

#include <sys/bitops.h>
#include <sys/cprng.h>
#include <sys/module.h>

MODULE(MODULE_CLASS_MISC, bus, NULL);
MODULE(MODULE_CLASS_DRIVER, card, "pci,bus");
MODULE(MODULE_CLASS_DRIVER, rival, "busy");
MODULE(MODULE_CLASS_MISC, loop, "loop");

static int refusal;

static int
announce(const char *name, modcmd_t cmd)
{
	printf("%c%s", cmd == MODULE_CMD_INIT ? '+' : '-', name);
	return refusal;
}

#define MODCMD(name)                                      \
	static int name##_modcmd(modcmd_t cmd, void *arg) \
	{                                                 \
		return announce(#name, cmd);              \
	}

MODCMD(bus)
MODCMD(card)
MODCMD(rival)
MODCMD(loop)

static void
netbsd_module_loads_what_it_requires(void **state)
{
	assert_int_equal(m9_module_load("rival"), 0);
	assert_int_equal(m9_module_load("card"), 0);
	assert_int_equal(m9_module_load("bus"), EEXIST);
	assert_int_equal(m9_module_unload("bus"), EBUSY);
	assert_int_equal(m9_module_unload("card"), 0);
	assert_int_equal(m9_module_unload("bus"), 0);
	assert_string_equal(m9_console(), "+rival+bus+card-card-bus");
}

static void
netbsd_module_errors_reach_the_test(void **state)
{
	assert_int_equal(m9_module_load("pci"), ENOENT);
	assert_int_equal(m9_module_load(NULL), ENOENT);
	assert_int_equal(m9_module_load("loop"), EDEADLK);
	refusal = ENXIO;
	assert_int_equal(m9_module_load("card"), ENXIO);
	assert_int_equal(m9_module_unload("bus"), ENOENT);
	refusal = 0;
	assert_int_equal(m9_module_load("bus"), 0);
	refusal = ENOTTY;
	assert_int_equal(m9_module_unload("bus"), ENOTTY);
	refusal = 0;
	assert_int_equal(m9_module_load("bus"), EEXIST);
}

static void
netbsd_reset_unloads_modules(void **state)
{
	assert_int_equal(m9_module_load("bus"), 0);
	m9_reset();
	assert_int_equal(m9_module_load("bus"), 0);
}

static void
netbsd_seconds_follow_the_clock(void **state)
{
	struct timeval now;

	m9_clock_advance(2500 * M9_MSEC);
	getmicrotime(&now);
	assert_int_equal(time_uptime, 3);
	assert_int_equal(time_second, now.tv_sec);
}

static void
netbsd_ratecheck_passes_once_an_interval(void **state)
{
	const struct timeval interval = { .tv_sec = 2 };
	struct timeval last = { 0 };

	assert_true(ratecheck(&last, &interval));
	m9_clock_advance(2 * M9_SEC - M9_USEC);
	assert_false(ratecheck(&last, &interval));
	m9_clock_advance(M9_USEC);
	assert_true(ratecheck(&last, &interval));
	m9_reset();
	assert_true(ratecheck(&last, &interval));
}

static void
netbsd_ppsratecheck_counts_each_second(void **state)
{
	struct timeval last = { 0 };
	int count = 0;

	assert_true(ppsratecheck(&last, &count, 2));
	assert_true(ppsratecheck(&last, &count, 2));
	assert_false(ppsratecheck(&last, &count, 2));
	assert_true(ppsratecheck(&last, &count, -1));
	m9_clock_advance(M9_SEC);
	assert_true(ppsratecheck(&last, &count, 2));
	assert_false(ppsratecheck(&last, &count, 0));
}

static void
netbsd_cprng_repeats_after_a_reset(void **state)
{
	const uint64_t first = cprng_fast64();
	char bytes[16] = { 0 };

	assert_int_not_equal(cprng_strong64(), first);
	assert_int_equal(cprng_strong(kern_cprng, bytes, 15, 0), 15);
	assert_false(is_filled(bytes, 15, 0));
	assert_int_equal(bytes[15], 0);
	m9_reset();
	assert_int_equal(cprng_fast64(), first);
}

static void
netbsd_bit_operations_cover_each_width(void **state)
{
	CTASSERT(ilog2(4097) == 12);
	CTASSERT(__type_max(int16_t) == INT16_MAX);
	CTASSERT(__type_min(int64_t) == INT64_MIN);
	CTASSERT(__type_max(uint64_t) == UINT64_MAX && __type_min(u_char) == 0);

	assert_int_equal(ffs32(0) + fls32(0), 0);
	assert_int_equal(ffs32(0x80000100), 9);
	assert_int_equal(fls32(0x80000100), 32);
	assert_int_equal(ffs64(__BIT(63)), 64);
}

static void
netbsd_tvtohz_rounds_up_and_saturates(void **state)
{
	assert_int_equal(tvtohz(&(struct timeval){ 0, 0 }), 0);
	assert_int_equal(tvtohz(&(struct timeval){ -1, 5 }), 0);
	assert_int_equal(tvtohz(&(struct timeval){ 1, 1 }), hz + 2);
	assert_int_equal(tvtohz(&(struct timeval){ INT_MAX, 0 }), INT_MAX);
	assert_int_equal(tvtohz(&(struct timeval){ LONG_MAX, 0 }), INT_MAX);
}

static void
netbsd_secrets_are_compared_and_wiped(void **state)
{
	char key[] = "key";

	assert_true(consttime_memequal(key, "key", sizeof(key)));
	assert_ptr_equal(explicit_memset(key, 'k', 2), key);
	assert_false(consttime_memequal(key, "key", sizeof(key)));
	assert_string_equal(key, "kky");
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_module_loads_what_it_requires),
		m9_unit_test(netbsd_module_errors_reach_the_test),
		m9_unit_test(netbsd_reset_unloads_modules),
		m9_unit_test(netbsd_seconds_follow_the_clock),
		m9_unit_test(netbsd_ratecheck_passes_once_an_interval),
		m9_unit_test(netbsd_ppsratecheck_counts_each_second),
		m9_unit_test(netbsd_cprng_repeats_after_a_reset),
		m9_unit_test(netbsd_bit_operations_cover_each_width),
		m9_unit_test(netbsd_tvtohz_rounds_up_and_saturates),
		m9_unit_test(netbsd_secrets_are_compared_and_wiped),
	};

	return RUN_TESTS(tests);
}
