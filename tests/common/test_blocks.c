/* What an allocation gives: its charge, its alignment and its contents. */
#include "support/bugs.h"

static const char *const levels[] = { "checks=strict", "checks=kernel",
	"checks=none" };

static size_t
charge_for(size_t size)
{
	void *p = kalloc(size, M_WAITOK);
	const size_t charge = m9_type_stats("devbuf")->bytes;

	kfree(p);
	return charge;
}

static void
small_blocks_are_charged_a_power_of_two(void **state)
{
	assert_int_equal(charge_for(0), 16);
	assert_int_equal(charge_for(1), 16);
	for (size_t bucket = 16; bucket <= PAGE_SIZE; bucket *= 2) {
		assert_int_equal(charge_for(bucket - 1), bucket);
		assert_int_equal(charge_for(bucket), bucket);
		assert_int_equal(charge_for(bucket + 1), 2 * bucket);
	}
}

static void
large_blocks_are_charged_whole_pages(void **state)
{
	const size_t page = PAGE_SIZE;

	assert_int_equal(charge_for(2 * page + 1), 3 * page);
	assert_int_equal(charge_for(5 * page), 5 * page);
	assert_int_equal(charge_for(300 * page - 1), 300 * page);
}

static void
minbucket_raises_the_smallest_charge(void **state)
{
	assert_configured("minbucket=128");
	assert_int_equal(charge_for(1), 128);
	assert_int_equal(charge_for(129), 256);
}

static void
assert_aligned(size_t size, size_t align)
{
	void *blocks[40];

	for (size_t i = 0; i < nitems(blocks); i++) {
		blocks[i] = kalloc(size, M_WAITOK);
		assert_int_equal((uintptr_t)blocks[i] % align, 0);
	}
	for (size_t i = 0; i < nitems(blocks); i++)
		kfree(blocks[i]);
}

static void
blocks_are_aligned_as_drivers_assume(void **state)
{
	for (size_t i = 0; i < nitems(levels); i++) {
		assert_configured(levels[i]);
		for (size_t size = 1; size <= PAGE_SIZE; size *= 2) {
			assert_aligned(size, MAX(size, 16));
			assert_aligned(size + 3, 16);
		}
		assert_aligned(PAGE_SIZE + 1, PAGE_SIZE);
		assert_aligned(2 * PAGE_SIZE + 1, PAGE_SIZE);
		assert_aligned(50000, PAGE_SIZE);
	}
}

static void
empty_blocks_are_distinct(void **state)
{
	void *a = kalloc(0, M_WAITOK), *b = kalloc(0, M_NOWAIT);

	assert_non_null(a);
	assert_non_null(b);
	assert_ptr_not_equal(a, b);
	kfree(a);
	kfree(b);
}

static void
freed_pages_serve_other_sizes(void **state)
{
	static char *small[8192];
	uintptr_t lowest = UINTPTR_MAX, highest = 0;
	char *large, *other;

	assert_configured("quarantine=0");
	for (size_t i = 0; i < nitems(small); i++) {
		small[i] = kalloc(100, M_WAITOK);
		lowest = MIN(lowest, (uintptr_t)small[i]);
		highest = MAX(highest, (uintptr_t)small[i]);
	}
	for (size_t i = 0; i < nitems(small); i++)
		kfree(small[i]);
	large = kalloc(200000, M_WAITOK);
	assert_in_range((uintptr_t)large, lowest, highest);
	kfree(large);
	other = kalloc(700, M_WAITOK);
	assert_in_range((uintptr_t)other, lowest, highest);
	kfree(other);
}

static void
freed_budget_serves_other_sizes(void **state)
{
	void *blocks[64];
	size_t count = 0;

	assert_configured("budget=64K,reserve=0");
	while ((blocks[count] = kalloc(2048, M_NOWAIT)) != NULL)
		assert_true(++count < nitems(blocks));
	assert_int_equal(count, 32);
	while (count-- != 0)
		kfree(blocks[count]);
	assert_non_null(blocks[0] = kalloc(65536, M_NOWAIT));
	kfree(blocks[0]);
}

static void
fresh_memory_is_junk(void **state)
{
	FOREACH_SIZE(size, size_classes) {
		char *p = kalloc(size, M_WAITOK);

		assert_null(memchr(p, 0, size));
		kfree(p);
	}
}

static void
reused_memory_is_junk_again(void **state)
{
	assert_configured("quarantine=0");
	for (int i = 0; i < 200; i++) {
		char *p = kalloc(100, M_WAITOK);

		assert_null(memchr(p, 0, 100));
		memset(p, 0, 100);
		kfree(p);
	}
}

static void
m_zero_clears_even_reused_memory(void **state)
{
	for (size_t i = 0; i < nitems(levels); i++) {
		assert_configured(levels[i]);
		assert_configured("quarantine=0");
		FOREACH_SIZE(size, size_classes)
			for (int round = 0; round < 3; round++) {
				char *p = kalloc(size, M_WAITOK | M_ZERO);

				assert_true(is_filled(p, size, 0));
				memset(p, STRAY, size);
				kfree(p);
			}
	}
}

static const size_t huge_sizes[] = { SIZE_MAX, SIZE_MAX - 1, SIZE_MAX - 15,
	SIZE_MAX - 16, SIZE_MAX - PAGE_SIZE, SIZE_MAX - PAGE_SIZE + 1,
	SIZE_MAX - 3 * (size_t)PAGE_SIZE, SIZE_MAX / 2, SIZE_MAX / 2 + 2,
	((size_t)1 << 32) + 16 };

static void
sizes_near_size_max_never_wrap(void **state)
{
	static const char *const options[] = { "checks=strict", "checks=none",
		"guard=all" };

	assert_configured("console=0");
	for (size_t i = 0; i < nitems(options); i++) {
		assert_configured(options[i]);
		FOREACH_SIZE(size, huge_sizes) {
			void *volatile p = NULL;

			m9_assert_finding(
			    M9_TOO_LARGE, p = kalloc(size, M_WAITOK));
			/* Some kernels panic here too, and the rest fail. */
			M9_EXPECT(M9_TOO_LARGE, p = kalloc(size, M_NOWAIT));
			assert_null(p);
		}
	}
	assert_int_equal(m9_type_stats("devbuf")->peak_bytes, 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(small_blocks_are_charged_a_power_of_two),
		m9_unit_test(large_blocks_are_charged_whole_pages),
		m9_unit_test(minbucket_raises_the_smallest_charge),
		m9_unit_test(blocks_are_aligned_as_drivers_assume),
		m9_unit_test(empty_blocks_are_distinct),
		m9_unit_test(freed_pages_serve_other_sizes),
		m9_unit_test(freed_budget_serves_other_sizes),
		m9_unit_test(fresh_memory_is_junk),
		m9_unit_test(reused_memory_is_junk_again),
		m9_unit_test(m_zero_clears_even_reused_memory),
		m9_unit_test(sizes_near_size_max_never_wrap),
	};

	return RUN_TESTS(tests);
}
