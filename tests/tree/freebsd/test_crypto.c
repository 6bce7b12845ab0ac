/* crypto(9)'s driver ids. */
#include "test_pci.h"

#include <opencrypto/cryptodev.h>

#if IS_9
#define get_id(dev, flags) crypto_get_driverid(dev, flags)
#else
#define get_id(dev, flags) crypto_get_driverid(dev, 16, flags)
#endif

static void
id_leaks(void **state)
{
	assert_int_equal(get_id(NULL, CRYPTOCAP_F_HARDWARE), 0);
	assert_leaks("crypto driver id");
}

static void
id_is_the_lowest_that_is_free(void **state)
{
	assert_int_equal(get_id(NULL, CRYPTOCAP_F_HARDWARE), 0);
	assert_int_equal(get_id(NULL, CRYPTOCAP_F_SOFTWARE), 1);
	assert_int_equal(crypto_unregister_all(0), 0);
	assert_int_equal(get_id(NULL, CRYPTOCAP_F_HARDWARE), 0);
	assert_int_equal(crypto_unregister_all(0), 0);
	assert_int_equal(crypto_unregister_all(1), 0);
}

static void
assert_calls_return(uint32_t id, int error)
{
	assert_int_equal(crypto_register(id, 1, 0, 0), error);
	assert_int_equal(crypto_kregister(id, 1, 0), error);
	assert_int_equal(crypto_unblock(id, 1), error);
	assert_int_equal(crypto_unregister_all(id), error);
}

static void
id_that_is_not_held_is_einval(void **state)
{
	const int32_t id = get_id(NULL, CRYPTOCAP_F_HARDWARE);

	assert_calls_return(id, 0);
	assert_calls_return(id, EINVAL);
	assert_calls_return(64, EINVAL);
	assert_calls_return(-1, EINVAL);
}

static void
driver_must_be_hardware_or_software(void **state)
{
	assert_int_equal(get_id(NULL, 0), -1);
	assert_non_null(__builtin_strstr(m9_console(), "no flags specified"));
}

static void
getting_an_id_may_sleep_after_9(void **state)
{
	struct mtx *held = mutex_take();
	int32_t id = -1;

	if (IS_9)
		assert_int_equal(id = get_id(NULL, CRYPTOCAP_F_HARDWARE), 0);
	else
		m9_assert_finding_with(M9_BAD_CONTEXT, "crypto_get_driverid",
		    id = get_id(NULL, CRYPTOCAP_F_HARDWARE));
	crypto_unregister_all(id);
	mutex_drop(held);
}

static void
too_many_drivers_panic(void **state)
{
	for (int id = 0; id < 64; id++)
		assert_int_equal(get_id(NULL, CRYPTOCAP_F_HARDWARE), id);
	m9_assert_panics_with("over 64", get_id(NULL, CRYPTOCAP_F_HARDWARE));
	for (int id = 0; id < 64; id++)
		crypto_unregister_all(id);
}

int
test_crypto(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(id_leaks),
		m9_unit_test(id_is_the_lowest_that_is_free),
		m9_unit_test(id_that_is_not_held_is_einval),
		m9_unit_test(driver_must_be_hardware_or_software),
		m9_unit_test(getting_an_id_may_sleep_after_9),
		m9_unit_test(too_many_drivers_panic),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
