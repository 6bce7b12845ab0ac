/* libc, cmocka and a driver in one file, in the order that run.sh chooses. */
#ifdef ORDER
#include ORDER
#else
#include "headers/libc.h"
#include "headers/framework.h"
#include "headers/kernel.h"
#endif

#include "headers/libc_user.h"

static void
members_named_free_and_malloc_work(void **state)
{
	struct ring ring = { .free = 3, .ops = &buffer_ops };

	(void)state;
	ring_cycle(&ring);
	assert_int_equal(ring.free, 4);
	assert_int_equal(m9_type_stats("devbuf")->requests, 1);
	assert_string_equal(m9_console(), "put for reason 1<DONE>\n");
}

static void
the_address_of_free_is_the_kernels(void **state)
{
	(void)state;
#ifdef M9_OPENBSD
	kernel_free(buffer_get(8), M_DEVBUF, 8);
#else
	kernel_free(buffer_get(8), M_DEVBUF);
#endif
	assert_int_equal(m9_type_stats("devbuf")->in_use, 0);
}

static void
libcs_allocator_is_untouched(void **state)
{
	char *p = libc_allocate(100), *zeroed = calloc(1, 100);

	(void)state;
	assert_int_equal(m9_type_stats(NULL)->requests, 0);
	libc_release(p);
	libc_release(zeroed);
	assert_null(m9_finding(0));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(members_named_free_and_malloc_work),
		m9_unit_test(the_address_of_free_is_the_kernels),
		m9_unit_test(libcs_allocator_is_untouched),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
