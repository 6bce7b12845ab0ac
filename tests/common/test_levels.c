/*
 * The checks option.  What each kernel notices and says is tested with its
 * dialect; here is what they have in common.
 */
#include "support/bugs.h"

static void
overflow_into_slack(void)
{
	char *p = kalloc(20, M_WAITOK);

	poke(p, 20);
	kfree(p);
}

static void
underflow(void)
{
	char *before = kalloc(20, M_WAITOK), *p = kalloc(20, M_WAITOK);

	poke(p, -1);
	kfree(p);
	kfree(before);
}

static void
leak(void)
{
	(void)!kalloc(20, M_WAITOK);
}

static void
wrong_type(void)
{
	void *other = kalloc_as(20, M_TEMP, M_WAITOK),
	     *p = kalloc(20, M_WAITOK);

	m9_keep(other);
	kfree_as(p, M_TEMP);
}

static void
write_after_free_never_reused(void)
{
	char *p = kalloc(20, M_WAITOK);

	kfree(p);
	poke(p, 16);
}

static void
write_after_free_then_reuse(void)
{
	write_after_free_never_reused();
	kfree(kalloc(20, M_WAITOK));
}

static void
double_free(void)
{
	void *p = kalloc(20, M_WAITOK);

	kfree(p);
	kfree(p);
}

static void
free_of_static(void)
{
	static char buffer[32];

	kfree(buffer);
}

static const struct {
	void (*make)(void);
	enum m9_kind kind;
} beyond_kernels[] = { { overflow_into_slack, M9_OVERFLOW },
	{ underflow, M9_UNDERFLOW }, { leak, M9_LEAK },
	{ wrong_type, M9_WRONG_TYPE },
	{ write_after_free_never_reused, M9_USE_AFTER_FREE } };

static const struct m9_finding *
finding_under(const char *options, void (*bug)(void))
{
	m9_reset();
	assert_configured(options);
	return M9_EXPECT(M9_ANY_KIND, bug(); m9_check());
}

static void
strict_finds_what_no_kernel_would(void **state)
{
	for (size_t i = 0; i < nitems(beyond_kernels); i++) {
		const struct m9_finding *f =
		    finding_under("", beyond_kernels[i].make);

		assert_non_null(f);
		assert_int_equal(f->kind, beyond_kernels[i].kind);
	}
}

static void
kernel_finds_no_more_than_a_kernel_would(void **state)
{
	for (size_t i = 0; i < nitems(beyond_kernels); i++)
		assert_null(
		    finding_under("checks=kernel", beyond_kernels[i].make));
}

/* The second block of each size is the first again, by the quick path. */
static void
kernel_fills_and_checks_a_reused_block_of_any_size(void **state)
{
	for (size_t size = 16; size <= 4096; size *= 2) {
		char *p;

		m9_reset();
		assert_configured("checks=kernel");
		p = kalloc(size, M_WAITOK);
		scribble(p, size);
		kfree(p);
		assert_ptr_equal(kalloc(size, M_WAITOK | M_ZERO), p);
		assert_true(is_filled(p, size, 0));
		kfree(p);
		assert_ptr_equal(kalloc(size, M_WAITOK), p);
		assert_int_not_equal(peek(p, (ptrdiff_t)size - 1), 0);
		kfree(p);
		assert_no_finding();
		poke(p, size < 64 ? 7 : 31);
		m9_assert_finding(M9_USE_AFTER_FREE, kalloc(size, M_WAITOK));
	}
	m9_reset();
}

static void
kernel_finds_a_second_free(void **state)
{
	const struct m9_finding *f =
	    finding_under("checks=kernel", double_free);

	assert_non_null(f);
	assert_int_equal(f->kind, M9_DOUBLE_FREE);
	assert_true(f->panicked);
	assert_contains(m9_console(), f->kernel_text);
	assert_contains(f->kernel_text, "panic: ");
}

static void
kernel_finds_a_write_after_free_at_reuse(void **state)
{
	const struct m9_finding *f =
	    finding_under("checks=kernel", write_after_free_then_reuse);

	assert_non_null(f);
	assert_int_equal(f->kind, M9_USE_AFTER_FREE);
	assert_contains(f->kernel_text, " modified ");
}

static void
none_finds_nothing(void **state)
{
	for (size_t i = 0; i < nitems(beyond_kernels); i++)
		assert_null(
		    finding_under("checks=none", beyond_kernels[i].make));
	assert_null(finding_under("checks=none", write_after_free_then_reuse));
	assert_null(finding_under("checks=none", free_of_static));
	assert_null(finding_under("checks=none", double_free));
}

static void
none_is_not_corrupted_by_a_second_free(void **state)
{
	void *a, *b;

	assert_configured("checks=none");
	double_free();
	a = kalloc(20, M_WAITOK);
	b = kalloc(20, M_WAITOK);
	assert_ptr_not_equal(a, b);
	assert_int_equal(m9_type_stats("devbuf")->in_use, 2);
}

static void
blocks_outlive_a_change_of_level(void **state)
{
	static const char *const levels[] = { "checks=none", "checks=kernel",
		"checks=strict" };

	for (size_t i = 0; i < nitems(levels) * nitems(levels); i++)
		FOREACH_SIZE(size, size_classes) {
			void *p;

			assert_configured(levels[i / nitems(levels)]);
			memset(p = kalloc(size, M_WAITOK), STRAY, size);
			assert_configured(levels[i % nitems(levels)]);
			kfree(p);
		}
	assert_int_equal(m9_check(), 0);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		m9_unit_test(strict_finds_what_no_kernel_would),
		m9_unit_test(kernel_finds_no_more_than_a_kernel_would),
		m9_unit_test(
		    kernel_fills_and_checks_a_reused_block_of_any_size),
		m9_unit_test(kernel_finds_a_second_free),
		m9_unit_test(kernel_finds_a_write_after_free_at_reuse),
		m9_unit_test(none_finds_nothing),
		m9_unit_test(none_is_not_corrupted_by_a_second_free),
		m9_unit_test(blocks_outlive_a_change_of_level),
	};

	return RUN_TESTS(tests);
}
