/* kmem(9), hashinit(9), RUN_ONCE(9) and atomic_ops(3). */
#include "support/bugs.h"

#include <sys/atomic.h>
#include <sys/kmem.h>
#include <sys/once.h>

static void
netbsd_kmem_allocates_and_counts(void **state)
{
	void *p = kmem_zalloc(100, KM_SLEEP);

	assert_true(is_filled(p, 100, 0));
	assert_int_equal(m9_type_stats("kmem")->in_use, 1);
	kmem_free(p, 100);
}

static void
netbsd_kmem_fails_only_with_nosleep(void **state)
{
	m9_fail_nth(1);
	kmem_free(kmem_alloc(8, KM_SLEEP), 8);
	assert_null(kmem_alloc(8, KM_NOSLEEP));
}

static void
netbsd_kmem_free_needs_the_exact_size(void **state)
{
	void *p = kmem_alloc(100, KM_SLEEP);

	m9_assert_finding_with(
	    M9_WRONG_SIZE, "99) != allocated size 100", kmem_free(p, 99));
}

static void
netbsd_kmem_refuses_null_and_zero(void **state)
{
	m9_assert_finding_with(M9_NULL_FREE, "p != NULL", kmem_free(NULL, 1));
	m9_assert_panics_with("requested_size > 0", kmem_alloc(0, KM_SLEEP));
}

static void
netbsd_kmem_needs_one_sleep_flag(void **state)
{
	m9_assert_finding(M9_BAD_FLAGS, kmem_free(kmem_alloc(1, M_WAITOK), 1));
}

static void
netbsd_kmem_overflow_panics(void **state)
{
	void *p = kmem_alloc(10, KM_SLEEP);

	poke(p, 10);
	m9_assert_finding_with(
	    M9_OVERFLOW, "kmem_redzone_check", kmem_free(p, 10));
}

static void
netbsd_kmem_and_malloc_do_not_mix(void **state)
{
	m9_assert_finding(M9_WRONG_TYPE, free(kmem_alloc(8, KM_SLEEP), M_TEMP));
	m9_assert_finding(
	    M9_WRONG_TYPE, kmem_free(malloc(8, M_TEMP, M_WAITOK), 8));
}

static void
use_kmem(void *unused)
{
	kmem_free(kmem_alloc(8, KM_NOSLEEP), 8);
}

static void
use_kmem_intr(void *flags)
{
	kmem_intr_free(kmem_intr_zalloc(8, *(km_flag_t *)flags), 8);
}

static void
netbsd_interrupts_need_kmem_intr(void **state)
{
	m9_interrupt(M9_INTR_FAST, use_kmem_intr, &(km_flag_t){ KM_NOSLEEP });
	assert_no_finding();
	m9_assert_panics_with("should not be used from the interrupt context",
	    m9_interrupt(M9_INTR_THREAD, use_kmem, NULL));
	m9_assert_panics_with("assert_sleepable",
	    m9_interrupt(
		M9_INTR_FAST, use_kmem_intr, &(km_flag_t){ KM_SLEEP }));
}

static void
netbsd_kmem_copies_strings(void **state)
{
	size_t size;
	char *s[] = { kmem_asprintf("wd%d", 10), kmem_strdup("wd10", KM_SLEEP),
		kmem_strndup("wd10a", 4, KM_SLEEP),
		kmem_strdupsize("wd10", &size, KM_SLEEP) };

	assert_int_equal(size, 5);
	for (size_t i = 0; i < nitems(s); i++) {
		assert_string_equal(s[i], "wd10");
		kmem_strfree(s[i]);
	}
	m9_fail_nth(1);
	assert_null(kmem_strdup("wd10", KM_NOSLEEP));
}

static void
netbsd_hashinit_rounds_up_to_empty_lists(void **state)
{
	TAILQ_HEAD(, entry) *table;
	u_long mask;

	table = hashinit(5, HASH_TAILQ, true, &mask);
	assert_int_equal(mask, 7);
	assert_ptr_equal(table[7].tqh_last, &table[7].tqh_first);
	hashdone(table, HASH_TAILQ, mask);
	m9_fail_nth(1);
	assert_null(hashinit(5, HASH_LIST, false, &mask));
}

static void
netbsd_hashdone_needs_the_same_sort(void **state)
{
	u_long mask;
	void *table = hashinit(8, HASH_LIST, true, &mask);

	m9_assert_finding(M9_WRONG_SIZE, hashdone(table, HASH_TAILQ, mask));
}

static int
set_up(void)
{
	kmem_alloc(8, KM_SLEEP);
	return ENXIO;
}

static void
netbsd_run_once_runs_once_a_boot_and_leaks_nothing(void **state)
{
	static ONCE_DECL(once);

	for (int boot = 0; boot < 2; boot++) {
		m9_reset();
		assert_int_equal(RUN_ONCE(&once, set_up), ENXIO);
		assert_int_equal(RUN_ONCE(&once, set_up), ENXIO);
		assert_int_equal(m9_type_stats("kmem")->requests, 1);
		assert_int_equal(m9_check(), 0);
	}
}

static void
netbsd_atomics_return_old_and_new_values(void **state)
{
	volatile unsigned n = 1;
	void *p = NULL;

	assert_int_equal(atomic_inc_uint_nv(&n), 2);
	assert_int_equal(atomic_add_int_nv(&n, -2), 0);
	assert_int_equal(atomic_cas_uint(&n, 1, 5), 0);
	assert_int_equal(atomic_cas_uint(&n, 0, 6), 0);
	assert_int_equal(atomic_and_uint_nv(&n, 3), 2);
	assert_null(atomic_swap_ptr(&p, state));
	assert_ptr_equal(p, state);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(netbsd_kmem_allocates_and_counts),
		m9_unit_test(netbsd_kmem_fails_only_with_nosleep),
		m9_unit_test(netbsd_kmem_free_needs_the_exact_size),
		m9_unit_test(netbsd_kmem_refuses_null_and_zero),
		m9_unit_test(netbsd_kmem_needs_one_sleep_flag),
		m9_unit_test(netbsd_kmem_overflow_panics),
		m9_unit_test(netbsd_kmem_and_malloc_do_not_mix),
		m9_unit_test(netbsd_interrupts_need_kmem_intr),
		m9_unit_test(netbsd_kmem_copies_strings),
		m9_unit_test(netbsd_hashinit_rounds_up_to_empty_lists),
		m9_unit_test(netbsd_hashdone_needs_the_same_sort),
		m9_unit_test(
		    netbsd_run_once_runs_once_a_boot_and_leaks_nothing),
		m9_unit_test(netbsd_atomics_return_old_and_new_values),
	};

	return RUN_TESTS(tests);
}
