/* A hand-written test of a network driver, on the machine and with no fakes. */
#include <sys/param.h>
#include <sys/systm.h>
#include <sys/device.h>

#include <uvm/uvm_extern.h>

#include <net/if.h>
#include <net/if_var.h>

#include <malloc9/cmocka.h>

extern const struct cfattach bell_ca;

static int
set_flags(short flags)
{
	return ifioctl(
	    NULL, 0, (caddr_t) & (struct ifreq){ "bell0", flags }, NULL);
}

static void
interface_comes_up_unless_its_pages_are_refused(void **state)
{
	struct m9_device *device = m9_device_new("id 1234:000b");

	assert_non_null(m9_device_plug(device, &bell_ca, NULL));
	m9_fail_nth(1);
	assert_int_equal(set_flags(IFF_UP), ENOMEM);
	assert_int_equal(set_flags(IFF_UP), 0);
	assert_int_equal(set_flags(0), 0);
	assert_int_equal(m9_device_unplug(device), 0);
}

static void
km_alloc_takes_whole_pages(void **state)
{
	m9_assert_finding(
	    M9_PANIC, km_alloc(100, &kv_any, &kp_zero, &kd_nowait));
}

static void
use_pages(void *mode)
{
	km_free(
	    km_alloc(4096, mode, &kp_zero, &kd_nowait), 4096, mode, &kp_zero);
}

static void
km_alloc_locks_the_kernels_map_even_if_it_does_not_wait(void **state)
{
	m9_interrupt(M9_INTR_THREAD, use_pages, (void *)&kv_intrsafe);
	m9_assert_finding(M9_BAD_CONTEXT,
	    m9_interrupt(M9_INTR_THREAD, use_pages, (void *)&kv_any));
	assert_null(km_alloc(0, &kv_any, &kp_zero, &kd_nowait));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(interface_comes_up_unless_its_pages_are_refused),
		m9_unit_test(km_alloc_takes_whole_pages),
		m9_unit_test(
		    km_alloc_locks_the_kernels_map_even_if_it_does_not_wait),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
