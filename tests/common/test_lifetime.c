/* Freed blocks: writes to them, second frees, and the quarantine. */
#include "support/bugs.h"

static void
check_write_after_free(size_t size, size_t offset, bool reuse)
{
	const struct m9_finding *f;
	int allocated, freed;
	char where[40], *p;

	m9_reset();
	assert_configured("quarantine=16K");
	p = ON_LINE(allocated, kalloc(size, M_WAITOK));
	freed = __LINE__ + 1;
	kfree(p);
	poke(p, (ptrdiff_t)offset);
	if (reuse)
		f = m9_assert_finding(M9_USE_AFTER_FREE, churn(size));
	else
		f = m9_assert_finding(M9_USE_AFTER_FREE, m9_check());
	snprintf(where, sizeof(where), "at offset %zu after", offset);
	assert_contains(f->message, where);
	assert_ptr_equal(f->address, p);
	assert_int_equal(f->size, size);
	assert_site(f->allocated, allocated);
	assert_site(f->freed, freed);
	m9_check();
	assert_findings(1);
}

/* Long runs are filled and checked in strips, of which the ends overlap. */
static void
no_part_of_a_large_block_goes_unchecked(void **state)
{
	for (size_t offset = 0; offset < 9001; offset += 15)
		check_write_after_free(9001, offset, false);
}

static void
a_write_to_a_freed_block_is_found_at_the_end(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		check_write_after_free(size, 0, false);
		check_write_after_free(size, size / 2, false);
		check_write_after_free(size, size - (size != 0), false);
	}
	for (size_t offset = 0; offset < 100; offset++)
		check_write_after_free(100, offset, false);
}

static void
a_write_to_a_freed_block_is_found_at_reuse(void **state)
{
	static const size_t sizes[] = { 1, 100, 4096, 8192, 8193, 40000 };

	FOREACH_SIZE(size, sizes) {
		check_write_after_free(size, 0, true);
		check_write_after_free(size, size - 1, true);
	}
}

static void
a_write_is_found_before_its_page_serves_another_size(void **state)
{
	static char *blocks[4096];
	const struct m9_finding *f;

	assert_configured("quarantine=0");
	for (size_t i = 0; i < nitems(blocks); i++)
		blocks[i] = kalloc(100, M_WAITOK);
	kfree(blocks[0]);
	poke(blocks[0], 99);
	f = m9_assert_finding(M9_USE_AFTER_FREE,
	    for (size_t i = 1; i < nitems(blocks); i++) kfree(blocks[i]));
	assert_ptr_equal(f->address, blocks[0]);
}

static void
a_write_before_the_free_is_silent(void **state)
{
	static const size_t sizes[] = { 1, 100, 4096, 40000 };

	assert_configured("quarantine=16K");
	FOREACH_SIZE(size, sizes) {
		char *p = kalloc(size, M_WAITOK);

		scribble(p, size);
		kfree(p);
		churn(size);
	}
	assert_int_equal(m9_check(), 0);
}

static void
a_freed_block_loses_its_contents(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		char *p = kalloc(size + 1, M_WAITOK);

		scribble(p, size + 1);
		kfree(p);
		assert_int_not_equal(peek(p, 0), STRAY);
		assert_int_not_equal(peek(p, (ptrdiff_t)size), STRAY);
	}
}

static void
a_second_free_is_named_with_the_first(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		const struct m9_finding *f;
		int allocated, first, second;
		void *p = ON_LINE(allocated, kalloc(size, M_WAITOK));

		first = __LINE__ + 1;
		kfree(p);
		second = __LINE__ + 1;
		f = m9_assert_finding(M9_DOUBLE_FREE, kfree(p));
		assert_int_equal(f->size, size);
		assert_site(f->allocated, allocated);
		assert_site(f->freed, first);
		assert_site(f->site, second);
		assert_int_equal(m9_type_stats("devbuf")->in_use, 0);
	}
}

static void
the_quarantine_keeps_a_second_free_from_a_new_block(void **state)
{
	static const size_t sizes[] = { 1, 100, 4096, 8192, 40000 };

	FOREACH_SIZE(size, sizes) {
		void *stale = kalloc(size, M_WAITOK), *live[30];

		kfree(stale);
		for (size_t i = 0; i < nitems(live); i++) {
			void *passing = kalloc(size, M_WAITOK);

			live[i] = kalloc(size, M_WAITOK);
			assert_ptr_not_equal(passing, stale);
			assert_ptr_not_equal(live[i], stale);
			kfree(passing);
		}
		m9_assert_finding(M9_DOUBLE_FREE, kfree(stale));
		for (size_t i = 0; i < nitems(live); i++)
			kfree(live[i]);
	}
}

/* How far apart the blocks lie that a long run of single requests gets. */
static size_t
ground_covered(size_t size, size_t rounds)
{
	uintptr_t lowest = UINTPTR_MAX, highest = 0;

	while (rounds-- != 0) {
		void *p = kalloc(size, M_WAITOK);

		lowest = MIN(lowest, (uintptr_t)p);
		highest = MAX(highest, (uintptr_t)p);
		kfree(p);
	}
	return highest - lowest;
}

static void
the_quarantine_is_bounded_by_its_option(void **state)
{
	assert_in_range(ground_covered(100, 20000), 256 << 10, 320 << 10);
	m9_reset();
	assert_configured("quarantine=1M");
	assert_in_range(ground_covered(100, 20000), 1024 << 10, 1100 << 10);
	m9_reset();
	assert_configured("quarantine=0");
	assert_in_range(ground_covered(100, 20000), 0, 1 << 10);
	m9_reset();
	assert_in_range(ground_covered(40000, 400), 3 << 20, 5 << 20);
}

static void
the_quarantine_is_not_charged(void **state)
{
	assert_configured("budget=4K,reserve=0");
	for (int i = 0; i < 100; i++) {
		void *p = kalloc(4096, M_NOWAIT);

		assert_non_null(p);
		kfree(p);
	}
}

#if defined(M9_NETBSD) || defined(M9_FREEBSD)
static void
realloc_always_moves_so_stale_pointers_show(void **state)
{
	static const size_t sizes[] = { 1, 99, 100, 101, 5000, 50000 };

	FOREACH_SIZE(size, sizes) {
		const struct m9_finding *f;
		char *p = kalloc(100, M_WAITOK), *q;
		int moved;

		memset(p, 7, 100);
		q = ON_LINE(moved, realloc(p, size, M_DEVBUF, M_WAITOK));
		assert_ptr_not_equal(q, p);
		assert_true(is_filled(q, MIN(size, 100), 7));
		kfree(q);
		poke(p, 0);
		f = m9_assert_finding(M9_USE_AFTER_FREE, m9_check());
		assert_site(f->freed, moved);
	}
}

static void
a_kept_block_stays_kept_through_realloc(void **state)
{
	void *p = kalloc(100, M_WAITOK);

	m9_keep(p);
	assert_non_null(realloc(p, 200, M_DEVBUF, M_WAITOK));
	assert_int_equal(m9_check(), 0);
}
#endif

/* Enough rounds for the retired pages to come into use again. */
static void
a_pointer_from_before_a_reset_leads_to_no_new_block(void **state)
{
	for (int i = 0; i < 1100; i++) {
		char *stale = kalloc(64, M_WAITOK), *fresh;

		m9_keep(stale);
		m9_reset();
		assert_ptr_not_equal(fresh = kalloc(64, M_WAITOK), stale);
		if (i % 100 == 0) {
			m9_assert_finding_with(M9_USE_AFTER_FREE,
			    "from before a reset", poke(stale, 0));
			m9_assert_finding_with(M9_INVALID_FREE,
			    "from before a reset", kfree(stale));
		}
		poke(fresh, 0);
		kfree(fresh);
		assert_int_equal(m9_check(), 0);
	}
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(no_part_of_a_large_block_goes_unchecked),
		m9_unit_test(a_write_to_a_freed_block_is_found_at_the_end),
		m9_unit_test(a_write_to_a_freed_block_is_found_at_reuse),
		m9_unit_test(
		    a_write_is_found_before_its_page_serves_another_size),
		m9_unit_test(a_write_before_the_free_is_silent),
		m9_unit_test(a_freed_block_loses_its_contents),
		m9_unit_test(a_second_free_is_named_with_the_first),
		m9_unit_test(
		    the_quarantine_keeps_a_second_free_from_a_new_block),
		m9_unit_test(the_quarantine_is_bounded_by_its_option),
		m9_unit_test(the_quarantine_is_not_charged),
#if defined(M9_NETBSD) || defined(M9_FREEBSD)
		m9_unit_test(realloc_always_moves_so_stale_pointers_show),
		m9_unit_test(a_kept_block_stays_kept_through_realloc),
#endif
		m9_unit_test(
		    a_pointer_from_before_a_reset_leads_to_no_new_block),
	};

	return RUN_TESTS(tests);
}
