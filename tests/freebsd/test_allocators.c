/* uma(9), contigmalloc(9) and hashinit(9). */
#include "release.h"

#include <sys/counter.h>

#include <vm/uma.h>

#define ANYWHERE 0, ~(vm_paddr_t)0

/* One letter for each call to a zone's functions. */
static char calls[32];

static int
note(const char *call)
{
	strlcat(calls, call, sizeof(calls));
	return 0;
}

static int
item_ctor(void *mem, int size, void *refuse, int flags)
{
	return note("c") + (refuse != NULL);
}

static void
item_dtor(void *mem, int size, void *arg)
{
	note("d");
}

static int
item_init(void *mem, int size, int flags)
{
	memset(mem, 'i', size);
	return note("i");
}

static void
item_fini(void *mem, int size)
{
	note("f");
}

static uma_zone_t
full_zone(uint32_t flags)
{
	calls[0] = '\0';
	return uma_zcreate("items", 40, item_ctor, item_dtor, item_init,
	    item_fini, UMA_ALIGN_CACHE, flags);
}

static uma_zone_t
plain_zone(const char *name, uint32_t flags)
{
	return uma_zcreate(
	    name, 40, NULL, NULL, NULL, NULL, UMA_ALIGN_PTR, flags);
}

static void
freebsd_zone_calls_its_functions_in_order(void **state)
{
	uma_zone_t zone = full_zone(0);
	void *item = uma_zalloc(zone, M_WAITOK);

	assert_true(is_filled(item, 40, 'i'));
	assert_int_equal((uintptr_t)item % CACHE_LINE_SIZE, 0);
	uma_zfree(zone, item);
	uma_zfree(zone, NULL);
	assert_null(uma_zalloc_arg(zone, "refuse", M_WAITOK));
	uma_zdestroy(zone);
	assert_string_equal(calls, "icdficf");
}

static void
freebsd_nofree_zone_keeps_its_items(void **state)
{
	uma_zone_t zone = full_zone(UMA_ZONE_NOFREE);
	char *item = uma_zalloc(zone, M_WAITOK);

	assert_int_equal((uintptr_t)item % CACHE_LINE_SIZE, 0);
	uma_zfree(zone, item);
	assert_true(is_filled(item, 40, 'i'));
	assert_int_equal(m9_check(), 0);
	assert_kernel_panics(
	    M9_DOUBLE_FREE, "Duplicate free", uma_zfree(zone, item));
	assert_ptr_equal(uma_zalloc(zone, M_NOWAIT), item);
	uma_zfree(zone, item);
	uma_zdestroy(zone);
	assert_string_equal(calls, "icdcdf");
}

static void
freebsd_zone_zeroes_for_zinit_and_m_zero(void **state)
{
	uma_zone_t zinit = plain_zone("zinit", UMA_ZONE_ZINIT),
		   full = full_zone(0);
	void *a = uma_zalloc(zinit, M_NOWAIT),
	     *b = uma_zalloc(full, M_NOWAIT | M_ZERO);

	assert_true(is_filled(a, 40, 0));
	assert_true(is_filled(b, 40, 0));
	uma_zfree(zinit, a);
	uma_zfree(full, b);
}

static const uint32_t either_sort[] = { 0, UMA_ZONE_NOFREE };

static void
freebsd_zone_fails_at_its_limit_or_by_injection(void **state)
{
	FOREACH_SIZE(flags, either_sort) {
		uma_zone_t zone = plain_zone("items", flags);
		void *item;

		assert_int_equal(uma_zone_set_max(zone, 1), 1);
		uma_zone_set_warning(zone, "limit reached");
		m9_fail_nth(1);
		assert_null(uma_zalloc(zone, M_NOWAIT));
		assert_non_null(item = uma_zalloc(zone, M_NOWAIT));
		assert_true(uma_zone_exhausted(zone));
		assert_null(uma_zalloc(zone, M_NOWAIT));
		assert_contains(m9_console(), "[zone: items] limit reached");
		assert_contains(m9_vmstat(),
		    "items:                   40,      1,       1,");
		uma_zfree(zone, item);
		assert_int_equal(uma_zone_get_cur(zone), 0);
		uma_zdestroy(zone);
	}
}

static void
freebsd_zone_leak_is_reported_on_destroy(void **state)
{
	FOREACH_SIZE(flags, either_sort) {
		uma_zone_t zone = plain_zone("items", flags);

		uma_zalloc(zone, M_WAITOK);
		assert_kernel_prints(M9_LEAK,
		    "Freed UMA keg (items) was not empty (1 items)",
		    uma_zdestroy(zone));
		m9_assert_finding(M9_BAD_TYPE, uma_zalloc(zone, M_WAITOK));
	}
}

static void
freebsd_item_must_return_to_its_zone(void **state)
{
	uma_zone_t zone = full_zone(0), other = plain_zone("other", 0);
	void *item = uma_zalloc(other, M_WAITOK);

	assert_kernel_panics(M9_WRONG_TYPE, "did not belong to zone items",
	    uma_zfree(zone, item));
	m9_assert_finding(
	    M9_WRONG_TYPE, free(uma_zalloc(other, M_WAITOK), M_TEMP));
	uma_zfree(other, item);
	assert_string_equal(calls, "");
}

static void
freebsd_destructor_does_not_see_a_second_free(void **state)
{
	uma_zone_t zone = full_zone(0);
	void *item = uma_zalloc(zone, M_WAITOK);

	uma_zfree(zone, item);
	assert_kernel_panics(M9_DOUBLE_FREE, "(items)", uma_zfree(zone, item));
	assert_string_equal(calls, "icdf");
}

static void
freebsd_zone_obeys_the_context_rules(void **state)
{
	uma_zone_t zone = plain_zone("items", 0);
	static struct mtx mtx;

	mtx_init(&mtx, "softc", NULL, MTX_DEF);
	mtx_lock(&mtx);
	uma_zfree(zone, uma_zalloc(zone, M_NOWAIT));
	assert_no_finding();
	assert_kernel_prints(M9_BAD_CONTEXT, "zone \"items\"",
	    uma_zfree(zone, uma_zalloc(zone, M_WAITOK)));
	mtx_unlock(&mtx);
}

static void
freebsd_zone_works_after_a_reset(void **state)
{
	FOREACH_SIZE(flags, either_sort) {
		uma_zone_t zone = full_zone(flags);

		uma_zalloc(zone, M_WAITOK);
		m9_reset();
		assert_int_equal(uma_zone_get_cur(zone), 0);
		uma_zfree(zone, uma_zalloc(zone, M_WAITOK));
		uma_zdestroy(zone);
		assert_string_equal(calls, "icicdf");
	}
}

static void
freebsd_contigmalloc_honours_alignment_and_boundary(void **state)
{
	char *aligned =
	    contigmalloc(100, M_DEVBUF, M_ZERO, ANYWHERE, 1 << 20, 0);

	assert_int_equal((uintptr_t)aligned % (1 << 20), 0);
	assert_true(is_filled(aligned, 100, 0));
	contigfree(aligned, PAGE_SIZE, M_DEVBUF);
	for (int i = 0; i < 8; i++) {
		char *p =
		    contigmalloc(40000, M_DEVBUF, M_NOWAIT, ANYWHERE, 1, 65536);

		assert_int_equal(
		    (uintptr_t)p / 65536, (uintptr_t)(p + 39999) / 65536);
		contigfree(p, 40000, M_DEVBUF);
	}
}

static void
freebsd_contigmalloc_may_fail_even_with_waitok(void **state)
{
	assert_null(contigmalloc(8192, M_DEVBUF, M_WAITOK, ANYWHERE, 1, 4096));
	assert_null(contigmalloc(8192, M_DEVBUF, M_WAITOK, 0, 4095, 1, 0));
	m9_fail_nth(1);
	assert_null(contigmalloc(8192, M_DEVBUF, M_WAITOK, ANYWHERE, 1, 0));
	assert_kernel_panics(M9_BAD_FLAGS, "alignment is not a power of 2",
	    contigmalloc(8192, M_DEVBUF, M_WAITOK, ANYWHERE, 24, 0));
}

static void
freebsd_contigfree_must_match_its_allocation(void **state)
{
	m9_assert_finding(M9_WRONG_SIZE,
	    contigfree(contigmalloc(8192, M_DEVBUF, M_WAITOK, ANYWHERE, 1, 0),
		4096, M_DEVBUF));
	m9_assert_finding(M9_WRONG_TYPE,
	    free(contigmalloc(8192, M_DEVBUF, M_WAITOK, ANYWHERE, 1, 0),
		M_DEVBUF));
}

struct node {
	LIST_ENTRY(node) link;
};
LIST_HEAD(bucket, node);

static void
freebsd_hashinit_sizes_its_table(void **state)
{
	u_long mask = 0, count = 0;
	struct bucket *table = hashinit(100, M_TEMP, &mask);

	assert_int_equal(mask, 63);
	assert_true(LIST_EMPTY(&table[mask]));
	hashdestroy(table, M_TEMP, mask);
	free(phashinit(100, M_TEMP, &count), M_TEMP);
	assert_int_equal(count, 61);
	m9_fail_nth(1);
	assert_null(hashinit_flags(100, M_TEMP, &mask, HASH_NOWAIT));
}

static void
freebsd_hashdestroy_needs_an_empty_table(void **state)
{
	static struct node node;
	u_long mask;
	struct bucket *table = hashinit(8, M_TEMP, &mask);

	LIST_INSERT_HEAD(&table[mask], &node, link);
	m9_assert_panics_with("not empty", hashdestroy(table, M_TEMP, mask));
	LIST_REMOVE(&node, link);
	m9_assert_finding(M9_WRONG_SIZE, hashdestroy(table, M_TEMP, mask + 1));
}

static int
outer_init(void *mem, int size, int flags)
{
	return note("I") + ((flags & M_NOWAIT) != 0);
}

static void
outer_fini(void *mem, int size)
{
	note("F");
}

static void
freebsd_secondary_zone_builds_on_its_primary(void **state)
{
	uma_zone_t primary = full_zone(0);
	uma_zone_t zone = uma_zsecond_create(
	    "second", NULL, NULL, outer_init, outer_fini, primary);
	void *item = uma_zalloc(zone, M_WAITOK);

	assert_true(is_filled(item, 40, 'i'));
	uma_zfree(zone, item);
	assert_null(uma_zalloc(zone, M_NOWAIT));
	assert_string_equal(calls, "iIFfiIf");
}

static void
note_limit(uma_zone_t zone, int count)
{
	note("!");
}

static void
freebsd_zone_takes_its_functions_later(void **state)
{
	uma_zone_t zone = plain_zone("late", 0);
	void *item;

	calls[0] = '\0';
	uma_zone_set_init(zone, item_init);
	uma_zone_set_fini(zone, item_fini);
	uma_zone_set_zinit(zone, outer_init);
	uma_zone_set_zfini(zone, outer_fini);
	uma_zone_set_maxaction(zone, note_limit);
	uma_zone_set_max(zone, 1);
	item = uma_zalloc(zone, M_WAITOK);
	assert_null(uma_zalloc(zone, M_NOWAIT));
	uma_zfree(zone, item);
	assert_string_equal(calls, "iI!Ff");
	uma_zdestroy(zone);
	m9_assert_finding(
	    M9_BAD_TYPE, uma_zone_reclaim(zone, UMA_RECLAIM_DRAIN));
}

static void
freebsd_counter_adds_up_and_must_be_freed(void **state)
{
	counter_u64_t counter = counter_u64_alloc(M_WAITOK);

	counter_u64_add(counter, 5);
	counter_u64_add(counter, -2);
	assert_int_equal(counter_u64_fetch(counter), 3);
	counter_u64_zero(counter);
	assert_int_equal(counter_u64_fetch(counter), 0);
	counter_u64_free(counter);
	assert_int_equal(m9_check(), 0);
	counter_u64_alloc(M_NOWAIT);
	m9_assert_finding(M9_LEAK, m9_check());
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(freebsd_zone_calls_its_functions_in_order),
		m9_unit_test(freebsd_nofree_zone_keeps_its_items),
		m9_unit_test(freebsd_zone_zeroes_for_zinit_and_m_zero),
		m9_unit_test(freebsd_zone_fails_at_its_limit_or_by_injection),
		m9_unit_test(freebsd_zone_leak_is_reported_on_destroy),
		m9_unit_test(freebsd_item_must_return_to_its_zone),
		m9_unit_test(freebsd_destructor_does_not_see_a_second_free),
		m9_unit_test(freebsd_zone_obeys_the_context_rules),
		m9_unit_test(freebsd_zone_works_after_a_reset),
		m9_unit_test(
		    freebsd_contigmalloc_honours_alignment_and_boundary),
		m9_unit_test(freebsd_contigmalloc_may_fail_even_with_waitok),
		m9_unit_test(freebsd_contigfree_must_match_its_allocation),
		m9_unit_test(freebsd_hashinit_sizes_its_table),
		m9_unit_test(freebsd_hashdestroy_needs_an_empty_table),
		m9_unit_test(freebsd_secondary_zone_builds_on_its_primary),
		m9_unit_test(freebsd_zone_takes_its_functions_later),
		m9_unit_test(freebsd_counter_adds_up_and_must_be_freed),
	};

	return RUN_TESTS(tests);
}
